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
        return is_rounded(p, e[6], w, floor, c)
    def _function17(c):
        return is_uncrossed(p, e[7], r, w, c)
    def _function19(c):
        _subject = weighs(p, e[8], c)
        if _subject:
            return (not qle_bool(w, c[1]))
        return False
    _subject = (if_given(claim[5], _function19) if (if_given(claim[4], _function17) if (if_given(claim[3], _function15) if (if_given(claim[2], _function10) if (is_lower_bound(p, floor, e[3], e[4], e[5]) if weighs(p, e[2], claim[0]) else False) else False) else False) else False) else False)
    if _subject:
        def _function26(c):
            return is_planned(ring, e, r, floor, c)
        return if_given(claim[6], _function26)
    return False


def prepare(ring, unit, hint):
    n, listed, = ring
    spare = (1, (2 * 1), (0, 1, ), (0, 1, ), None, )
    def _function35(d):
        return is_valid(n, unit, d)
    _subject = (every((spare, listed, ), _function35) if (0 < unit[0]) else False)
    if _subject:
        def _function39(d):
            return item_of(unit, d)
        table = _entry(mapped(_function39, listed), item_of(unit, spare))
        all = numbered(listed)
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


def is_lower_bound(p, claim, short, rows, tree):
    def _function70(w):
        return is_row(p, w)
    _subject = (every(rows, _function70) if qle_bool(claim, to_weight(p, (short + 1))) else False)
    if _subject:
        def _function74(w):
            return row_constraint(p, w, short)
        return refutes(p, mapped(_function74, rows), tree)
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
    def _function98(i):
        return (crossing(i), crossing(i), )
    def _function100(_):
        return True
    _subject = (qle_bool(qmult(((2 * 1), 1, ), w), qplus(qmult(((2 * 1), 1, ), lp_value), to_weight(p, units_of(p, _function100, crossing)))) if (is_row(p, _function98) if lp_reaches(p, dual, lp_value) else False) else False)
    if _subject:
        return qle_bool(qmult(((2 * 1), 1, ), w), qmult(((2 * 1 + 1), 1, ), bound))
    return False


def is_uncrossed(p, e, r, w, claim):
    original = _entry(claim[0], True)
    _subject = replay(p[3], counted(p[2]), original, claim[1], None)
    if _subject is None:
        return False
    changed, = _subject
    def _function114(i):
        _subject = way_now(original, changed, i)
        if _subject:
            return r(i)
        return (not r(i))
    _subject = (every(p[2], _function114) if (reaches(p, original, e[0], w) if one_each(p, claim[0]) else False) else False)
    if _subject:
        return collision_free(p, r, e[1], e[2])
    return False


def is_planned(ring, e, r, floor, p):
    _subject = prepare(ring, (1, 1, ), e[0])
    if _subject is None:
        return False
    p0, = _subject
    _subject = (is_assignment(p0, r, e[9][0], p) if one_each(p0, p[0]) else False)
    if _subject:
        _subject = qle_bool(inject_Z(p[2]), floor)
        if _subject:
            return True
        return is_wavelength_bound(p0, p[2], e[9][1], e[9][2])
    return False


def is_valid(n, unit, d):
    _subject = item_of(unit, d)
    left_end, right_end, plus, minus, _, = _subject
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
    return (min(d[0], d[1]), max(d[0], d[1]), in_units(unit, d[2]), in_units(unit, d[3]), d[4], )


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
    def _function182(i):
        _subject = c(i)
        if _subject:
            return units(p, r, i)
        return 0
    return added(p[2], _function182)


def one_each(p, l):
    return (counted(l) == counted(p[2]))


def reaches(p, r, c, w):
    def _function195(i):
        _subject = c(i)
        if _subject:
            return (r(i), (not r(i)), )
        return (False, False, )
    _subject = is_row(p, _function195)
    if _subject:
        return qle_bool(w, to_weight(p, units_of(p, r, c)))
    return False


def to_weight(p, count):
    return qmult(inject_Z(count), p[1])


def none_heavier(p, r, pieces, limit):
    table = p[3]
    plus = filtered(r, p[2])
    def _function213(i):
        return (not r(i))
    minus = filtered(_function213, p[2])
    def _function216(p0):
        return is_piece(p, p0)
    def _function218(p0):
        inner, _, _, _, _, = p0
        return inner
    def _function221(p0):
        _, outer, _, _, _, = p0
        return outer
    def _function224(d):
        return (0, p[0], d[3], )
    _subject = (within_capacity(p, pieces, _function221, minus, _function224) if (within_capacity(p, pieces, _function218, plus, plus_bar) if every(pieces, _function216) else False) else False)
    if _subject:
        def _function228(i):
            _subject = table(i)
            _, _, _, on_minus, _, = _subject
            return on_minus
        def _function232(p0):
            return (p0[2], p0[3], (-p0[4]), )
        def _function234(i):
            return plus_bar(table(i))
        return never_above(p[5], (limit - added(minus, _function228)), with_bars(pieces, _function232, with_bars(plus, _function234, None)))
    return False


def is_row(p, w):
    return scan(p[3], w, p[4], 0, 0, p[0], 0)


def row_constraint(p, w, limit):
    table = p[3]
    def _function246(i):
        return row_cost(table, w, i)
    return cost_constraint(p, _function246, limit)


def refutes(p, rows, tree):
    def _function252(i):
        _subject = p[3](i)
        _, _, _, _, pinned, = _subject
        return pinned
    _subject = settle(_function252, p[2], None, None)
    open, plus, = _subject
    table = _entry(rows, constant_at(0))
    return walk(numbered(rows), tree, ((False, None, open, plus, None, table, None, ), None, ))


def lp_reaches(p, dual, w):
    scale = added(dual, (lambda _x: _x[0]))
    def _function264(part):
        return is_dual_row(p, part)
    _subject = ((0 < scale) if every(dual, _function264) else False)
    if _subject:
        return qle_bool(qmult(inject_Z(scale), w), to_weight(p, dual_units(p, dual)))
    return False


def qplus(x, y):
    return (((x[0] * y[1]) + (y[0] * x[1])), (x[1] * y[1]), )


def counted(l):
    return count_onto(l, 0)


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
        def _function308(i):
            k = representative(i)
            _subject = ((table(k)[1] == table(i)[1]) if ((table(k)[0] == table(i)[0]) if ((k < count) if (0 <= k) else False) else False) else False)
            if _subject:
                _subject = r(i)
                if _subject:
                    return w(k)[1]
                return w(k)[0]
            return False
        return every(p[2], _function308)
    return False


def is_assignment(p, r, cuts, p0):
    ranges = _entry(p0[0], None)
    def _function323(i):
        return holds_exactly(ranges(i), 0, p0[1], units(p, r, i))
    _subject = (every(p[2], _function323) if (0 <= p0[1]) else False)
    if _subject:
        return separates(cuts, (blocks_of(p, r, ranges, p[2], None), None, ))
    return False


def inject_Z(x):
    return (x, 1, )


def is_wavelength_bound(p, bound, rows, tree):
    def _function336(w):
        return is_plan_row(p, w)
    _subject = every(rows, _function336)
    if _subject:
        def _function340(w):
            return plan_constraint(p, (bound - 1), w)
        return refutes(p, mapped(_function340, rows), tree)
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
        _, _, on_plus, _, _, = _subject
        return on_plus
    _subject = p[3](i)
    _, _, _, on_minus, _, = _subject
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
    def _function424(p0):
        return on_copy(n, table(carrier(p0)), p0[2], p0[3], p0[4])
    def _function426(i):
        d = table(i)
        _subject = candidate(d)
        first, last, rise, = _subject
        return on_copy(n, d, first, last, (-rise))
    return never_above(p[5], 0, with_bars(pieces, _function424, with_bars(routes, _function426, None)))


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


def row_cost(table, w, i):
    _subject = w(i)
    plus, minus, = _subject
    d = table(i)
    return ((d[2] if plus else 0), (d[3] if minus else 0), )


def cost_constraint(p, cost, limit):
    costs = mapped(cost, p[2])
    def _function490(pair):
        return (pair[0] - pair[1])
    differences = _entry(mapped(_function490, costs), 0)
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
    def _function511(_):
        return 0
    return (_function511, k, )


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


def is_dual_row(p, part):
    times, w, = part
    _subject = (is_row(p, w) if (0 <= times) else False)
    if _subject:
        def _function536(i):
            _subject = w(i)
            plus, minus, = _subject
            return (not (minus if plus else False))
        return every(p[2], _function536)
    return False


def dual_units(p, dual):
    table = p[3]
    def _function546(i):
        def _function547(part):
            return (part[0] * row_cost(table, part[1], i)[0])
        def _function549(part):
            return (part[0] * row_cost(table, part[1], i)[1])
        return min(added(dual, _function547), added(dual, _function549))
    return added(p[2], _function546)


def count_onto(l, done):
    while True:
        if l is None:
            return done
        _, rest, = l
        l, done = rest, (done + 1)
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


def holds_exactly(ranges, previous, highest, count):
    while True:
        if ranges is None:
            _subject = (previous <= highest)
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


def is_plan_row(p, w):
    if w[-1] == 'CliqueRow':
        routes, _ = w
        return is_row(p, routes)
    p0, cap, potentials, _ = w
    return is_capped(p, p0, cap, potentials)


def plan_constraint(p, short, w):
    if w[-1] == 'CliqueRow':
        routes, _ = w
        return row_constraint(p, routes, short)
    p0, cap, _, _ = w
    def _function664(i):
        d = p[3](i)
        _subject = p0(i)
        plus, minus, = _subject
        return ((d[2] * plus), (d[3] * minus), )
    return cost_constraint(p, _function664, (short * cap))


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


def take_step(row_numbers, s, here, pending):
    if s is None:
        return ((fold(row_numbers, here), pending, ), )
    if s[-1] == 'Branch':
        i, _ = s
        return ((branch(here, i, True), (branch(here, i, False), pending, ), ), )
    if s[-1] == 'Split':
        terms, at_most, _ = s
        k = (at_most - added(here[4], terms))
        def _function726(i):
            return (-terms(i))
        return ((assume(here, (terms, k, )), (assume(here, (_function726, ((-k) - 1), )), pending, ), ), )
    if s[-1] == 'Force':
        on_rows, on_splits, listed, _ = s
        return ((force(here, on_rows, on_splits, listed), pending, ), )
    on_rows, on_splits, _ = s
    _subject = closes(here, on_rows, on_splits)
    if _subject:
        return (pending, )
    return None


def encloses(a, b):
    _subject = ((b[1] <= a[1]) if (a[0] <= b[0]) else False)
    if _subject:
        return ((b[1] - b[0]) < (a[1] - a[0]))
    return False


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
        def _function764(b):
            return (b[1] < k)
        def _function766(b):
            return (k < b[2])
        return ((filtered(_function764, blocks), (filtered(_function766, blocks), others, ), ), )
    k, _ = c
    def _function770(b):
        return (b[3] < k)
    def _function772(b):
        return (k < b[4])
    return ((filtered(_function770, blocks), (filtered(_function772, blocks), others, ), ), )


def is_capped(p, p0, cap, potentials):
    def _function778(i):
        return p0(i)[0]
    spans = priced(p, _function778)
    def _function781(i):
        return p0(i)[1]
    holes = ((1, p[0], 0, ), priced(p, _function781), )
    def _function784(b):
        return b
    ends = with_bars(reverse_onto(spans, holes), _function784, None)
    points = mapped((lambda _x: _x[0]), sorted_with(p[5], ends))
    def _function788(pair):
        return bounds_from(spans, holes, points, cap, pair[0], pair[1])
    _subject = every(potentials, _function788)
    if _subject:
        def _function792(b):
            def _function793(pair):
                return (not (pair[0] == b[0]))
            return (not every(potentials, _function793))
        return every(holes, _function792)
    return False


def bundle(n, d):
    return ((d[0] * n) + d[1])


def fold(row_numbers, here):
    over, decided, open, plus, removed, table, above, = here
    def _function806(k):
        return without(plus, table(k))
    shifted = _entry(mapped(_function806, row_numbers), constant_at(0))
    def _function809(c):
        return without(plus, c)
    return (over, decided, open, None, reverse_onto(plus, removed), shifted, mapped(_function809, above), )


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


def force(here, on_rows, on_splits, listed):
    _subject = unbranched(here)
    open, plus, = _subject
    total = combine_in(here, on_rows, on_splits)
    room = room_in(total, open, plus)
    def _function833(i):
        _subject = listed(i)
        if _subject:
            return forced_way(total[0], room, i)
        return None
    _subject = settle(_function833, open, None, plus)
    still_open, all_plus, = _subject
    return ((True if here[0] else (room <= (-1))), None, still_open, all_plus, here[4], here[5], here[6], )


def closes(here, on_rows, on_splits):
    _subject = unbranched(here)
    open, plus, = _subject
    _subject = here[0]
    if _subject:
        return True
    return (room_in(combine_in(here, on_rows, on_splits), open, plus) < 0)


def all_apart(blocks):
    def _function853(a):
        def _function854(b):
            return no_clash(a, b)
        return every(blocks, _function854)
    return every(blocks, _function853)


def priced(p, price_of):
    def _function861(i):
        d = p[3](i)
        return (d[0], d[1], price_of(i), )
    def _function864(i):
        return (0 < price_of(i))
    return mapped(_function861, filtered(_function864, p[2]))


def bounds_from(spans, holes, points, cap, first, potential):
    def _function870(b):
        _subject = (b[0] < first)
        if _subject:
            return True
        return (b[2] <= (potential(b[1]) - potential(b[0])))
    _subject = (every(spans, _function870) if rises(potential, points, 1) else False)
    if _subject:
        def _function877(b):
            _subject = (not (b[0] == first))
            if _subject:
                return True
            return (((b[2] + potential(b[1])) - potential(first)) <= cap)
        return every(holes, _function877)
    return False


def without(plus, c):
    return (c[0], (c[1] - added(plus, c[0])), )


def unbranched(here):
    def _function891(i):
        return find_way(here[1], i, i)
    return settle(_function891, here[2], None, here[3])


def combine_in(here, on_rows, on_splits):
    split_at = _entry(reverse_onto(here[6], None), constant_at(0))
    return include(split_at, on_splits, include(here[5], on_rows, (None, 0, )))


def room_in(total, open, plus):
    parts, constant, = total
    def _function903(i):
        return combined(parts, i, 0)
    def _function905(i):
        cost = combined(parts, i, 0)
        _subject = (cost < 0)
        if _subject:
            return cost
        return 0
    return ((constant - added(plus, _function903)) - added(open, _function905))


def forced_way(parts, room, i):
    cost = combined(parts, i, 0)
    _subject = (room < cost)
    if _subject:
        return (False, )
    _subject = (room < (-cost))
    if _subject:
        return (True, )
    return None


def no_clash(a, b):
    _subject = (True if (True if (True if (a[0] == b[0]) else (a[2] <= b[1])) else (b[2] <= a[1])) else (a[4] <= b[3]))
    if _subject:
        return True
    return (b[4] <= a[3])


def rises(potential, points, previous):
    while True:
        if points is None:
            return True
        x, rest, = points
        _subject = ((potential(previous) <= potential(x)) if (previous <= x) else False)
        if _subject:
            points, previous = rest, x
            continue
        return False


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
