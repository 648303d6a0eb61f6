"""Generated from proofs/coq by `make coq`. Do not edit."""


def _entry(items, default):
    table = []
    while items is not None:
        item, items = items
        table.append(item)
    count = len(table)
    return lambda i: table[i] if 0 <= i < count else default


def check(ring, claim, e):
    _subject = prepare(ring, e[1], e[0])
    if _subject is None:
        return False
    p, = _subject
    r = _entry(claim[0][0], True)
    w = claim[0][1]
    floor = claim[1]
    def _function10(factor):
        _subject = qle_bool((0, 1, ), factor)
        if _subject:
            return qle_bool(w, qmult(factor, floor))
        return False
    def _function15(c):
        return is_rounded(p, e[7], w, floor, c)
    def _function17(c):
        return is_uncrossed(p, e[8], r, w, c)
    def _function19(c):
        _subject = weighs(p, e[9], c)
        if _subject:
            return (not qle_bool(w, c[1]))
        return False
    _subject = (if_given(claim[5], _function19) if (if_given(claim[4], _function17) if (if_given(claim[3], _function15) if (if_given(claim[2], _function10) if (is_lower_bound(p, floor, e[3], e[4], e[5], e[6]) if weighs(p, e[2], claim[0]) else False) else False) else False) else False) else False)
    if _subject:
        def _function26(c):
            return is_planned(ring, e, r, floor, c)
        return if_given(claim[6], _function26)
    return False


def prepare(ring, unit, hint):
    n, listed0, = ring
    spare = (1, (2 * 1), (0, 1, ), (0, 1, ), None, None, )
    def _function35(d):
        return is_valid(n, unit, d)
    _subject = (every((spare, listed0, ), _function35) if (0 < unit[0]) else False)
    if _subject:
        def _function39(d):
            return item_of(unit, d)
        table = _entry(mapped(_function39, listed0), item_of(unit, spare))
        all = numbered(listed0)
        def _function43(i):
            d = table(i)
            return (((d[0] * n) - d[1]), i, )
        keys = mapped(_function43, all)
        order = mapped((lambda _x: _x[1]), sorted_with(hint, keys))
        return ((n, unit, all, table, order, hint, ), )
    return None


def weighs(p, e, w):
    r = _entry(w[0], True)
    limit = units_of(p, r, e[0])
    def _function55(i):
        _subject = p[3](i)[4]
        if _subject is None:
            return True
        way, = _subject
        if way:
            return r(i)
        return (not r(i))
    _subject = (qle_bool(to_weight(p, limit), w[1]) if (reaches(p, r, e[0], w[1]) if (every(p[2], _function55) if one_each(p, w[0]) else False) else False) else False)
    if _subject:
        return none_heavier(p, r, e[1], limit)
    return False


def is_lower_bound(p, claim, short, groups, rows, tree):
    count = counted(p[2])
    def _function71(_):
        return 0
    group_at = _entry(groups, (None, _function71, 0, None, None, ))
    def _function74(g):
        return is_group(p, count, g)
    def _function76(b):
        return is_bound_row(p, group_at, b)
    _subject = (every(rows, _function76) if (every(groups, _function74) if qle_bool(claim, to_weight(p, (short + 1))) else False) else False)
    if _subject:
        def _function80(b):
            return with_constant(group_at, b)
        return exceeds(p, short, mapped(_function80, rows), tree)
    return False


def qle_bool(x, y):
    return ((x[0] * y[1]) <= (y[0] * x[1]))


def qmult(x, y):
    return ((x[0] * y[0]), (x[1] * y[1]), )


def if_given(claim, test):
    if claim is None:
        return True
    c, = claim
    return test(c)


def is_rounded(p, dual, w, bound, claim):
    lp_value = claim[0]
    crossing = _entry(claim[1], False)
    def _function104(i):
        return (crossing(i), crossing(i), )
    def _function106(_):
        return True
    _subject = (qle_bool(qmult(((2 * 1), 1, ), w), qplus(qmult(((2 * 1), 1, ), lp_value), to_weight(p, units_of(p, _function106, crossing)))) if (is_row(p, _function104) if lp_reaches(p, dual, lp_value) else False) else False)
    if _subject:
        return qle_bool(qmult(((2 * 1), 1, ), w), qmult(((2 * 1 + 1), 1, ), bound))
    return False


def is_uncrossed(p, e, r, w, claim):
    original = _entry(claim[0], True)
    _subject = replay(p[3], counted(p[2]), original, claim[1], None)
    if _subject is None:
        return False
    changed, = _subject
    def _function120(i):
        _subject = way_now(original, changed, i)
        if _subject:
            return r(i)
        return (not r(i))
    _subject = (every(p[2], _function120) if (reaches(p, original, e[0], w) if one_each(p, claim[0]) else False) else False)
    if _subject:
        return collision_free(p, r, e[1], e[2])
    return False


def is_planned(ring, e, r, floor, p):
    _subject = prepare(ring, (1, 1, ), e[0])
    if _subject is None:
        return False
    p0, = _subject
    _subject = (is_assignment(p0, r, e[10][0], p) if one_each(p0, p[0]) else False)
    if _subject:
        _subject = qle_bool(inject_Z(p[2]), floor)
        if _subject:
            return True
        return is_wavelength_bound(p0, p[2], e[10][1], e[10][2])
    return False


def is_valid(n, unit, d):
    _subject = item_of(unit, d)
    left_end, right_end, plus, minus, _, _, = _subject
    _subject = (is_units(unit, d[2], plus) if ((0 <= minus) if ((0 <= plus) if ((right_end <= n) if ((left_end < right_end) if (1 <= left_end) else False) else False) else False) else False) else False)
    if _subject:
        return is_units(unit, d[3], minus)
    return False


def every(l, p):
    while True:
        if l is None:
            return True
        x, rest, = l
        _subject = p(x)
        if _subject:
            l = rest
            continue
        return False


def item_of(unit, d):
    return (min(d[0], d[1]), max(d[0], d[1]), in_units(unit, d[2]), in_units(unit, d[3]), d[4], d[5], )


def mapped(f, l):
    return map_onto(f, l, None)


def numbered(l):
    return number_onto(l, 0, None)


def sorted_with(hint, pairs):
    count = counted(pairs)
    _subject = gather(_entry(pairs, (0, 0, )), count, hint(pairs), (-1), 0, count, None)
    if _subject is None:
        return pairs
    result, = _subject
    return result


def units_of(p, r, c):
    def _function188(i):
        _subject = c(i)
        if _subject:
            return units(p, r, i)
        return 0
    return added(p[2], _function188)


def one_each(p, l):
    return (counted(l) == counted(p[2]))


def reaches(p, r, c, w):
    def _function201(i):
        _subject = c(i)
        if _subject:
            return (r(i), (not r(i)), )
        return (False, False, )
    _subject = is_row(p, _function201)
    if _subject:
        return qle_bool(w, to_weight(p, units_of(p, r, c)))
    return False


def to_weight(p, count):
    return qmult(inject_Z(count), p[1])


def none_heavier(p, r, pieces, limit):
    table = p[3]
    plus = filtered(r, p[2])
    def _function219(i):
        return (not r(i))
    minus = filtered(_function219, p[2])
    def _function222(p0):
        return is_piece(p, p0)
    def _function224(p0):
        inner, _, _, _, _, = p0
        return inner
    def _function227(p0):
        _, outer, _, _, _, = p0
        return outer
    def _function230(d):
        return (0, p[0], d[3], )
    _subject = (within_capacity(p, pieces, _function227, minus, _function230) if (within_capacity(p, pieces, _function224, plus, plus_bar) if every(pieces, _function222) else False) else False)
    if _subject:
        def _function234(i):
            _subject = table(i)
            _, _, _, on_minus, _, _, = _subject
            return on_minus
        def _function238(p0):
            return (p0[2], p0[3], (-p0[4]), )
        def _function240(i):
            return plus_bar(table(i))
        return never_above(p[5], (limit - added(minus, _function234)), with_bars(pieces, _function238, with_bars(plus, _function240, None)))
    return False


def counted(l):
    return count_onto(l, 0)


def is_group(p, count, g):
    _subject = prepare(alone(p, g[0]), (1, 1, ), p[5])
    if _subject is None:
        return False
    own, = _subject
    member = _entry(g[0], 0)
    def _function256(k):
        i = member(k)
        _subject = ((i < count) if (0 <= i) else False)
        if _subject:
            return (g[1](i) == k)
        return False
    def _function262(w):
        return is_row(own, w)
    _subject = (every(g[3], _function262) if every(own[2], _function256) else False)
    if _subject:
        def _function266(w):
            return (w, 0, )
        return exceeds(own, (g[2] - 1), mapped(_function266, g[3]), g[4])
    return False


def is_bound_row(p, group_at, b):
    if b[-1] == 'PlainRow':
        w, _ = b
        return is_row(p, w)
    w, indices, group_of, _ = b
    def _function277(i):
        return part_of(w, group_of, i)
    part = _entry(mapped(_function277, p[2]), 0)
    _subject = are_parts(group_at, part, indices, (-1))
    if _subject:
        def _function282(i):
            return with_groups(w, part, i)
        return parts_meet(p, _function282, part)
    return False


def with_constant(group_at, b):
    if b[-1] == 'PlainRow':
        w, _ = b
        return (w, 0, )
    w, indices, _, _ = b
    def _function293(index):
        _subject = group_at(index)
        _, _, group_bound, _, _, = _subject
        return group_bound
    return (w, added(indices, _function293), )


def exceeds(p, short, rows, tree):
    def _function301(part):
        return row_constraint(p, part[0], (short - part[1]))
    return refutes(p, mapped(_function301, rows), tree)


def lp_reaches(p, dual, w):
    scale = added(dual, (lambda _x: _x[0]))
    def _function308(part):
        return is_dual_row(p, part)
    _subject = ((0 < scale) if every(dual, _function308) else False)
    if _subject:
        return qle_bool(qmult(inject_Z(scale), w), to_weight(p, dual_units(p, dual)))
    return False


def is_row(p, w):
    return scan(p[3], w, p[4], 0, 0, p[0], 0)


def qplus(x, y):
    return (((x[0] * y[1]) + (y[0] * x[1])), (x[1] * y[1]), )


def replay(table, count, original, flips, changed):
    while True:
        if flips is None:
            return (changed, )
        _0, rest, = flips
        i, j, = _0
        a = way_now(original, changed, i)
        b = way_now(original, changed, j)
        _subject = (collide(table(i), a, table(j), b) if ((j < count) if ((0 <= j) if ((i < count) if (0 <= i) else False) else False) else False) else False)
        if _subject:
            flips, changed = rest, put_way(put_way(changed, i, i, (not a)), j, j, (not b))
            continue
        return None


def way_now(original, changed, i):
    _subject = find_way(changed, i, i)
    if _subject is None:
        return original(i)
    way, = _subject
    return way


def collision_free(p, r, representative, w):
    count = counted(p[2])
    table = p[3]
    _subject = is_row(p, w)
    if _subject:
        def _function352(i):
            k = representative(i)
            _subject = ((table(k)[1] == table(i)[1]) if ((table(k)[0] == table(i)[0]) if ((k < count) if (0 <= k) else False) else False) else False)
            if _subject:
                _subject = r(i)
                if _subject:
                    return w(k)[1]
                return w(k)[0]
            return False
        return every(p[2], _function352)
    return False


def is_assignment(p, r, cuts, p0):
    ranges = _entry(p0[0], None)
    def _function367(i):
        return holds_exactly(ranges(i), 0, p0[1], units(p, r, i))
    def _function369(i):
        return holds_all(ranges(i), p[3](i)[5])
    _subject = (every(p[2], _function369) if (every(p[2], _function367) if (0 <= p0[1]) else False) else False)
    if _subject:
        return separates(cuts, (blocks_of(p, r, ranges, p[2], None), None, ))
    return False


def inject_Z(x):
    return (x, 1, )


def is_wavelength_bound(p, bound, rows, tree):
    ranges = kept_ranges(p)
    kept_at = _entry(ranges, (0, True, 1, 0, ))
    def _function384(range):
        return (not ((bound <= range[3]) if (range[2] <= range[3]) else False))
    _subject = (not every(ranges, _function384))
    if _subject:
        return True
    def _function389(w):
        return is_plan_row(p, kept_at, w)
    _subject = every(rows, _function389)
    if _subject:
        def _function393(w):
            return plan_constraint(p, (bound - 1), w)
        return refutes(p, mapped(_function393, rows), tree)
    return False


def is_units(unit, w, count):
    return ((w[0] * unit[1]) == ((count * unit[0]) * w[1]))


def in_units(unit, w):
    return ((w[0] * unit[1]) // (w[1] * unit[0]))


def map_onto(f, l, done):
    while True:
        if l is None:
            return reverse_onto(done, None)
        x, rest, = l
        l, done = rest, (f(x), done, )
        continue


def number_onto(l, next, done):
    while True:
        if l is None:
            return reverse_onto(done, None)
        _, rest, = l
        l, next, done = rest, (next + 1), (next, done, )
        continue


def gather(pair_at, count, order, last_key, last, remaining, done):
    while True:
        if order is None:
            _subject = (remaining <= 0)
            if _subject:
                return (reverse_onto(done, None), )
            return None
        i, rest, = order
        pair = pair_at(i)
        key = pair[0]
        _subject = ((True if (last_key < key) else ((last < i) if (last_key == key) else False)) if ((i < count) if (0 <= i) else False) else False)
        if _subject:
            order, last_key, last, remaining, done = rest, key, i, (remaining - 1), (pair, done, )
            continue
        return None


def units(p, r, i):
    _subject = r(i)
    if _subject:
        _subject = p[3](i)
        _, _, on_plus, _, _, _, = _subject
        return on_plus
    _subject = p[3](i)
    _, _, _, on_minus, _, _, = _subject
    return on_minus


def added(l, f):
    return add_onto(l, f, 0)


def filtered(p, l):
    return filter_onto(p, l, None)


def is_piece(p, p0):
    a = p[3](p0[0])
    b = p[3](p0[1])
    _subject = ((p0[2] <= p0[3]) if ((0 <= p0[2]) if ((0 <= p0[4]) if ((a[1] <= b[1]) if (b[0] <= a[0]) else False) else False) else False) else False)
    if _subject:
        return (p0[3] <= p[0])
    return False


def plus_bar(d):
    return (d[0], d[1], d[2], )


def within_capacity(p, pieces, carrier, routes, candidate):
    n = p[0]
    table = p[3]
    def _function477(p0):
        return on_copy(n, table(carrier(p0)), p0[2], p0[3], p0[4])
    def _function479(i):
        d = table(i)
        _subject = candidate(d)
        first, last, rise, = _subject
        return on_copy(n, d, first, last, (-rise))
    return never_above(p[5], 0, with_bars(pieces, _function477, with_bars(routes, _function479, None)))


def with_bars(l, bar_of, steps):
    while True:
        if l is None:
            return steps
        x, rest, = l
        _subject = bar_of(x)
        first, last, rise, = _subject
        l, steps = rest, ((first, rise, ), ((last, (-rise), ), steps, ), )
        continue


def never_above(hint, limit, steps):
    _subject = (0 <= limit)
    if _subject:
        return stays_within(limit, sorted_with(hint, steps), 0, 0)
    return False


def count_onto(l, done):
    while True:
        if l is None:
            return done
        _, rest, = l
        l, done = rest, (done + 1)
        continue


def alone(p, l):
    def _function515(i):
        return in_whole_units(p[3](i))
    return (p[0], mapped(_function515, l), )


def part_of(w, group_of, i):
    _subject = w(i)
    plus, minus, = _subject
    _subject = (True if plus else minus)
    if _subject:
        return ((-1) - i)
    return group_of(i)


def are_parts(group_at, part, indices, previous):
    while True:
        if indices is None:
            return True
        index, rest, = indices
        _subject = (all_in_part(part, index, group_at(index)[0]) if (previous < index) else False)
        if _subject:
            indices, previous = rest, index
            continue
        return False


def with_groups(w, part, i):
    _subject = (0 <= part(i))
    if _subject:
        return (True, True, )
    return w(i)


def parts_meet(p, w, part):
    table = p[3]
    n = p[0]
    def _function551(i):
        _subject = w(i)
        plus, minus, = _subject
        return (part(i), plus, minus, table(i), )
    def _function555(i):
        _subject = w(i)
        plus, minus, = _subject
        if plus:
            return True
        return minus
    l = mapped(_function551, filtered(_function555, p[4]))
    def _function562(x):
        _, has_plus, _, _, = x
        return has_plus
    plus = _function562
    def _function566(x):
        _, _, has_minus, _, = x
        return has_minus
    minus = _function566
    def _function570(d):
        return ((d[0] * n) - d[1])
    position = _function570
    def _function573(d):
        low, _, _, _, _, _, = d
        return low
    def _function576(d):
        _, high, _, _, _, _, = d
        return high
    def _function579(d):
        return (-d[1])
    def _function581(d):
        return (-d[0])
    def _function583(d):
        _, high, _, _, _, _, = d
        return high
    def _function586(d):
        _, high, _, _, _, _, = d
        return high
    _subject = (ordered(minus, plus, _function583, _function586, l, (-n), 0, (-n)) if (ordered(plus, plus, _function579, _function581, l, (-n), 0, (-n)) if ordered(plus, plus, _function573, _function576, l, (-n), 0, (-n)) else False) else False)
    if _subject:
        return ordered(plus, minus, position, position, l, (-n), 0, (-n))
    return False


def row_constraint(p, w, limit):
    table = p[3]
    def _function597(i):
        return row_cost(table, w, i)
    return cost_constraint(p, _function597, limit)


def refutes(p, rows, tree):
    def _function603(i):
        _subject = p[3](i)
        _, _, _, _, pinned, _, = _subject
        return pinned
    _subject = settle(_function603, p[2], None, None)
    open, plus, = _subject
    table = _entry(rows, constant_at(0))
    return walk(numbered(rows), tree, ((False, None, open, plus, None, table, None, ), None, ))


def is_dual_row(p, part):
    times, w, = part
    _subject = (is_row(p, w) if (0 <= times) else False)
    if _subject:
        def _function617(i):
            _subject = w(i)
            plus, minus, = _subject
            return (not (minus if plus else False))
        return every(p[2], _function617)
    return False


def dual_units(p, dual):
    table = p[3]
    def _function627(i):
        def _function628(part):
            return (part[0] * row_cost(table, part[1], i)[0])
        def _function630(part):
            return (part[0] * row_cost(table, part[1], i)[1])
        return min(added(dual, _function628), added(dual, _function630))
    return added(p[2], _function627)


def scan(table, w, l, last_low, last_high, earliest, reach):
    while True:
        if l is None:
            return True
        i, rest, = l
        _subject = w(i)
        plus, minus, = _subject
        _subject = (True if plus else minus)
        if _subject:
            d = table(i)
            a = d[0]
            b = d[1]
            _subject = ((not (True if (last_low < a) else ((b < last_high) if (last_low == a) else False))) if minus else False)
            if _subject:
                return False
            further = (b if ((reach < b) if minus else False) else reach)
            _subject = (not plus)
            if _subject:
                l, reach = rest, further
                continue
            _subject = ((reach < b) if ((a < earliest) if (True if (last_low < a) else ((b <= last_high) if (last_low == a) else False)) else False) else False)
            if _subject:
                l, last_low, last_high, earliest, reach = rest, a, b, (b if (b < earliest) else earliest), further
                continue
            return False
        l = rest
        continue


def collide(a, a_plus, b, b_plus):
    if a_plus:
        _subject = (not b_plus)
        if _subject:
            return encloses(a, b)
        return False
    if b_plus:
        return encloses(b, a)
    _subject = (a[1] <= b[0])
    if _subject:
        return True
    return (b[1] <= a[0])


def put_way(t, i, bits, new):
    while True:
        if t is None:
            return (i, new, None, None, )
        key, way, even, odd, = t
        _subject = (i == key)
        if _subject:
            return (key, new, even, odd, )
        _subject = ((bits % (2 * 1)) == 0)
        if _subject:
            return (key, way, put_way(even, i, (bits // (2 * 1)), new), odd, )
        return (key, way, even, put_way(odd, i, (bits // (2 * 1)), new), )


def find_way(t, i, bits):
    while True:
        if t is None:
            return None
        key, way, even, odd, = t
        _subject = (i == key)
        if _subject:
            return (way, )
        _subject = ((bits % (2 * 1)) == 0)
        if _subject:
            t, bits = even, (bits // (2 * 1))
            continue
        t, bits = odd, (bits // (2 * 1))
        continue


def holds_exactly(ranges, previous, highest0, count):
    while True:
        if ranges is None:
            _subject = (previous <= highest0)
            if _subject:
                return (count == 0)
            return False
        _0, rest, = ranges
        first, last, = _0
        _subject = ((first <= (last + 1)) if (previous < first) else False)
        if _subject:
            ranges, previous, count = rest, last, (count - ((last - first) + 1))
            continue
        return False


def holds_all(ranges, wanted):
    while True:
        if wanted is None:
            return True
        _0, rest, = wanted
        first, last, = _0
        _subject = find_range(ranges, first, last)
        if _subject is None:
            return False
        later, = _subject
        ranges, wanted = later, rest
        continue


def blocks_of(p, r, ranges, l, done):
    while True:
        if l is None:
            return done
        i, rest, = l
        d = p[3](i)
        own = ranges(i)
        l, done = rest, (with_run(i, d[0], d[1], own, done) if r(i) else with_run(i, 1, d[0], own, with_run(i, d[1], (p[0] + 1), own, done)))
        continue


def separates(cuts, pending):
    while True:
        if pending is None:
            return True
        blocks, others, = pending
        if cuts is None:
            return False
        c, rest, = cuts
        _subject = divide(c, blocks, others)
        if _subject is None:
            return False
        now_owed, = _subject
        cuts, pending = rest, now_owed
        continue


def kept_ranges(p):
    def _function767(i):
        return kept_by(i, p[3](i))
    return joined(_function767, p[2])


def is_plan_row(p, kept_at, w):
    if w[-1] == 'CliqueRow':
        routes, _ = w
        return is_row(p, routes)
    q0, _ = w
    p0 = q0[0]
    gap_at = gap_totals(p, p0, q0[3], q0[4])
    _subject = (ascend(q0[2], 0) if is_capped(p, p0, gap_at, q0[5], q0[1]) else False)
    if _subject:
        def _function781(o):
            return is_own_cap(p, kept_at, p0, gap_at, o)
        return every(q0[2], _function781)
    return False


def plan_constraint(p, short, w):
    if w[-1] == 'CliqueRow':
        routes, _ = w
        return row_constraint(p, routes, short)
    q0, _ = w
    p0 = q0[0]
    def _function793(i):
        d = p[3](i)
        _subject = p0(i)
        plus, minus, = _subject
        return ((d[2] * plus), (d[3] * minus), )
    return cost_constraint(p, _function793, ((short * q0[1]) - saving(q0)))


def reverse_onto(l, done):
    while True:
        if l is None:
            return done
        x, rest, = l
        l, done = rest, (x, done, )
        continue


def add_onto(l, f, done):
    while True:
        if l is None:
            return done
        x, rest, = l
        l, done = rest, (done + f(x))
        continue


def filter_onto(p, l, done):
    while True:
        if l is None:
            return reverse_onto(done, None)
        x, rest, = l
        l, done = rest, ((x, done, ) if p(x) else done)
        continue


def on_copy(n, d, first, last, rise):
    origin = (bundle(n, d) * n)
    return ((origin + first), (origin + last), rise, )


def stays_within(limit, steps, here, now):
    while True:
        if steps is None:
            return (now <= limit)
        _0, rest, = steps
        place, change, = _0
        _subject = ((True if (here == place) else (now <= limit)) if (here <= place) else False)
        if _subject:
            steps, here, now = rest, place, (now + change)
            continue
        return False


def in_whole_units(d):
    return (d[0], d[1], inject_Z(d[2]), inject_Z(d[3]), d[4], None, )


def all_in_part(part, index, l):
    def _function851(i):
        return (part(i) == index)
    return every(l, _function851)


def ordered(earlier, later, f, g, l, top, top_part, second):
    while True:
        if l is None:
            return True
        x, rest, = l
        part = x[0]
        others = (second if (part == top_part) else top)
        _subject = ((not (others < g(x[3]))) if later(x) else False)
        if _subject:
            return False
        _subject = (not earlier(x))
        if _subject:
            l = rest
            continue
        value = f(x[3])
        _subject = (part == top_part)
        if _subject:
            l, top = rest, max(top, value)
            continue
        _subject = (top < value)
        if _subject:
            l, top, top_part, second = rest, value, part, max(top, second)
            continue
        l, second = rest, max(second, value)
        continue


def row_cost(table, w, i):
    _subject = w(i)
    plus, minus, = _subject
    d = table(i)
    return ((d[2] if plus else 0), (d[3] if minus else 0), )


def cost_constraint(p, cost, limit):
    costs = mapped(cost, p[2])
    def _function892(pair):
        return (pair[0] - pair[1])
    differences = _entry(mapped(_function892, costs), 0)
    return (differences, (limit - added(costs, (lambda _x: _x[1]))), )


def settle(way_of, l, open, plus):
    while True:
        if l is None:
            return (open, plus, )
        i, rest, = l
        _subject = way_of(i)
        if _subject is None:
            l, open = rest, (i, open, )
            continue
        way, = _subject
        l, plus = rest, ((i, plus, ) if way else plus)
        continue


def constant_at(k):
    def _function913(_):
        return 0
    return (_function913, k, )


def walk(row_numbers, tree, pending):
    while True:
        if pending is None:
            return True
        here, others, = pending
        if tree is None:
            return False
        s, rest, = tree
        _subject = take_step(row_numbers, s, here, others)
        if _subject is None:
            return False
        now_owed, = _subject
        tree, pending = rest, now_owed
        continue


def encloses(a, b):
    _subject = ((b[1] <= a[1]) if (a[0] <= b[0]) else False)
    if _subject:
        return ((b[1] - b[0]) < (a[1] - a[0]))
    return False


def find_range(ranges, first, last):
    while True:
        if ranges is None:
            return None
        _0, rest, = ranges
        a, b, = _0
        _subject = (a <= first)
        if _subject:
            _subject = (last <= b)
            if _subject:
                return (ranges, )
            ranges, first = rest, max(first, (b + 1))
            continue
        return None


def with_run(i, first, last, ranges, done):
    while True:
        if ranges is None:
            return done
        _0, rest, = ranges
        a, b, = _0
        ranges, done = rest, ((i, first, last, a, (b + 1), ), done, )
        continue


def divide(c, blocks, others):
    if c is None:
        _subject = all_apart(blocks)
        if _subject:
            return (others, )
        return None
    if c[-1] == 'AtLink':
        k, _ = c
        def _function975(b):
            return (b[1] < k)
        def _function977(b):
            return (k < b[2])
        return ((filtered(_function975, blocks), (filtered(_function977, blocks), others, ), ), )
    k, _ = c
    def _function981(b):
        return (b[3] < k)
    def _function983(b):
        return (k < b[4])
    return ((filtered(_function981, blocks), (filtered(_function983, blocks), others, ), ), )


def kept_by(i, d):
    _subject = d[4]
    if _subject is None:
        return None
    way, = _subject
    def _function993(range):
        return (i, way, range[0], range[1], )
    return mapped(_function993, d[5])


def joined(f, l):
    return join_onto(f, l, None)


def gap_totals(p, p0, all, potentials):
    routes = reverse_onto(priced(p, p0, True), priced(p, p0, False))
    points = points_of(p, routes, all)
    def _function1005(g):
        return totals_from(p[0], routes, points, potentials, g)
    return _entry(joined(_function1005, all), (0, 0, 0, ))


def is_capped(p, p0, gap_at, after_minus, cap):
    _subject = gap_at(0)
    first, last, most, = _subject
    _subject = ((most <= cap) if ((last == p[0]) if (first == 1) else False) else False)
    if _subject:
        def _function1015(i):
            return (0 < price(p0, False, i))
        def _function1017(i):
            return is_capped_with(p, p0, gap_at, ((i, False, after_minus(i), ), None, ), cap)
        return every(filtered(_function1015, p[2]), _function1017)
    return False


def ascend(caps, previous):
    while True:
        if caps is None:
            return True
        o, rest, = caps
        _subject = ((o[0] <= (o[1] + 1)) if (previous < o[0]) else False)
        if _subject:
            caps, previous = rest, o[1]
            continue
        return False


def is_own_cap(p, kept_at, p0, gap_at, o):
    def _function1036(pair):
        range = kept_at(pair[0])
        _subject = (range[2] <= o[0])
        if _subject:
            return (o[1] <= range[3])
        return False
    _subject = every(o[3], _function1036)
    if _subject:
        def _function1044(pair):
            return as_known(kept_at, pair)
        return is_capped_with(p, p0, gap_at, mapped(_function1044, o[3]), o[2])
    return False


def saving(q0):
    def _function1051(o):
        return ((q0[1] - o[2]) * ((o[1] - o[0]) + 1))
    return added(q0[2], _function1051)


def bundle(n, d):
    return ((d[0] * n) + d[1])


def take_step(row_numbers, s, here, pending):
    if s is None:
        return ((fold(row_numbers, here), pending, ), )
    if s[-1] == 'Branch':
        i, _ = s
        return ((branch(here, i, True), (branch(here, i, False), pending, ), ), )
    if s[-1] == 'Split':
        terms, at_most, _ = s
        k = (at_most - added(here[4], terms))
        def _function1069(i):
            return (-terms(i))
        return ((assume(here, (terms, k, )), (assume(here, (_function1069, ((-k) - 1), )), pending, ), ), )
    if s[-1] == 'Force':
        on_rows, on_splits, listed0, _ = s
        return ((force(here, on_rows, on_splits, listed0), pending, ), )
    on_rows, on_splits, _ = s
    _subject = closes(here, on_rows, on_splits)
    if _subject:
        return (pending, )
    return None


def all_apart(blocks):
    def _function1083(a):
        def _function1084(b):
            return no_clash(a, b)
        return every(blocks, _function1084)
    return every(blocks, _function1083)


def join_onto(f, l, done):
    while True:
        if l is None:
            return reverse_onto(done, None)
        x, rest, = l
        l, done = rest, reverse_onto(f(x), done)
        continue


def priced(p, p0, way):
    def _function1100(i):
        return route_bar(p, p0, way, i)
    def _function1102(i):
        return (0 < price(p0, way, i))
    return mapped(_function1100, filtered(_function1102, p[2]))


def points_of(p, routes, all):
    n = p[0]
    def _function1109(b):
        return (b[0], (b[1], ((b[0] + n), ((b[1] + n), None, ), ), ), )
    def _function1111(g):
        return (g[0], g[1], )
    return sorted_set(p[5], reverse_onto(joined(_function1109, routes), joined(_function1111, all)))


def totals_from(n, routes, points, potentials, g):
    first, stops, = g
    potential = potentials(first)
    last = highest(stops, first)
    _subject = (pays_all(potential, n, first, last, routes) if rises(potential, first, last, points, first, potential(first)) else False)
    if _subject:
        def _function1122(b):
            return (first, b, (potential(b) - potential(first)), )
        return mapped(_function1122, stops)
    return None


def price(p, way, i):
    return max(0, (p(i)[0] if way else p(i)[1]))


def is_capped_with(p, p0, gap_at, l, cap):
    if l is None:
        return False
    k, later, = l
    return fits(p, p0, gap_at, leaves_of(p, k), k, later, cap)


def as_known(kept_at, pair):
    range = kept_at(pair[0])
    return (range[0], range[1], pair[1], )


def fold(row_numbers, here):
    over, decided, open, plus, removed, table, above, = here
    def _function1146(k):
        return without(plus, table(k))
    shifted = _entry(mapped(_function1146, row_numbers), constant_at(0))
    def _function1149(c):
        return without(plus, c)
    return (over, decided, open, None, reverse_onto(plus, removed), shifted, mapped(_function1149, above), )


def branch(here, i, way):
    over, decided, open, plus, removed, table, above, = here
    _subject = find_way(decided, i, i)
    if _subject is None:
        return (over, put_way(decided, i, i, way), open, plus, removed, table, above, )
    _, = _subject
    return here


def assume(here, c):
    over, decided, open, plus, removed, table, above, = here
    return (over, decided, open, plus, removed, table, (c, above, ), )


def force(here, on_rows, on_splits, listed0):
    _subject = unbranched(here)
    open, plus, = _subject
    total = combine_in(here, on_rows, on_splits)
    room = room_in(total, open, plus)
    def _function1173(i):
        _subject = listed0(i)
        if _subject:
            return forced_way(total[0], room, i)
        return None
    _subject = settle(_function1173, open, None, plus)
    still_open, all_plus, = _subject
    return ((True if here[0] else (room <= (-1))), None, still_open, all_plus, here[4], here[5], here[6], )


def closes(here, on_rows, on_splits):
    _subject = unbranched(here)
    open, plus, = _subject
    _subject = here[0]
    if _subject:
        return True
    return (room_in(combine_in(here, on_rows, on_splits), open, plus) < 0)


def no_clash(a, b):
    _subject = (True if (True if (True if (a[0] == b[0]) else (a[2] <= b[1])) else (b[2] <= a[1])) else (a[4] <= b[3]))
    if _subject:
        return True
    return (b[4] <= a[3])


def route_bar(p, p0, way, i):
    d = p[3](i)
    return (leaves(d, way), (d[1] if way else (d[0] + p[0])), price(p0, way, i), )


def sorted_set(hint, l):
    def _function1205(x):
        return (x, 0, )
    return without_repeats(sorted_with(hint, mapped(_function1205, l)), 0, None)


def highest(l, so_far):
    while True:
        if l is None:
            return so_far
        x, rest, = l
        l, so_far = rest, max(so_far, x)
        continue


def rises(potential, first, last, points, previous, value):
    while True:
        if points is None:
            return True
        x, rest, = points
        _subject = (True if (x < first) else (last < x))
        if _subject:
            points = rest
            continue
        next = potential(x)
        _subject = ((value <= next) if (previous <= x) else False)
        if _subject:
            points, previous, value = rest, x, next
            continue
        return False


def pays_all(potential, n, first, last, routes):
    while True:
        if routes is None:
            return True
        _0, rest, = routes
        a, b, rise, = _0
        shift = (n if (a < first) else 0)
        _subject = (True if (last < (b + shift)) else (rise <= (potential((b + shift)) - potential((a + shift)))))
        if _subject:
            routes = rest
            continue
        return False


def leaves_of(p, k):
    return leaves(p[3](k[0]), k[1])


def fits(p, p0, gap_at, home, k, later, room):
    while True:
        i, way, index, = k
        _subject = gap_at(index)
        first, last, most, = _subject
        left_over = ((room - price(p0, way, i)) - most)
        _subject = (first == arrives(p[3](i), way))
        if _subject:
            if later is None:
                _subject = (last == after(p[0], first, home))
                if _subject:
                    return (0 <= left_over)
                return False
            next, rest, = later
            _subject = (last == after(p[0], first, leaves_of(p, next)))
            if _subject:
                k, later, room = next, rest, left_over
                continue
            return False
        return False


def without(plus, c):
    return (c[0], (c[1] - added(plus, c[0])), )


def unbranched(here):
    def _function1281(i):
        return find_way(here[1], i, i)
    return settle(_function1281, here[2], None, here[3])


def combine_in(here, on_rows, on_splits):
    split_at = _entry(reverse_onto(here[6], None), constant_at(0))
    return include(split_at, on_splits, include(here[5], on_rows, (None, 0, )))


def room_in(total, open, plus):
    parts, constant, = total
    def _function1293(i):
        return combined(parts, i, 0)
    def _function1295(i):
        cost = combined(parts, i, 0)
        _subject = (cost < 0)
        if _subject:
            return cost
        return 0
    return ((constant - added(plus, _function1293)) - added(open, _function1295))


def forced_way(parts, room, i):
    cost = combined(parts, i, 0)
    _subject = (room < cost)
    if _subject:
        return (False, )
    _subject = (room < (-cost))
    if _subject:
        return (True, )
    return None


def leaves(d, way):
    if way:
        low, _, _, _, _, _, = d
        return low
    _, high, _, _, _, _, = d
    return high


def without_repeats(pairs, previous, done):
    while True:
        if pairs is None:
            return reverse_onto(done, (previous, None, ))
        _0, rest, = pairs
        x, _, = _0
        pairs, previous, done = rest, x, (done if (x == previous) else (previous, done, ))
        continue


def arrives(d, way):
    if way:
        _, high, _, _, _, _, = d
        return high
    low, _, _, _, _, _, = d
    return low


def after(n, origin, x):
    _subject = (x < origin)
    if _subject:
        return (x + n)
    return x


def include(table, multipliers, so_far):
    while True:
        if multipliers is None:
            return so_far
        _0, rest, = multipliers
        index, times, = _0
        parts, constant, = so_far
        _subject = table(index)
        terms, bound, = _subject
        multipliers, so_far = rest, ((((times, terms, ), parts, ), (constant + (times * bound)), ) if (0 <= times) else so_far)
        continue


def combined(parts, i, done):
    while True:
        if parts is None:
            return done
        _0, rest, = parts
        times, terms, = _0
        parts, done = rest, (done + (times * terms(i)))
        continue
