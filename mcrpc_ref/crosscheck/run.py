"""A whole run, from options to summary. The command line and the Python API both use it."""

from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.junit import junit_xml
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.results import Results
from mcrpc_ref.crosscheck.saving import Saved, save
from mcrpc_ref.crosscheck.schedule import schedule
from mcrpc_ref.crosscheck.summary import Summary, progress_line
from mcrpc_ref.crosscheck.tester import Tester
from mcrpc_ref.model import Routing
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import require_folder, require_writable, write_atomically

Note = Callable[[str], None]


class Run:
    """One run. The constructor checks the input and output files, before the command starts."""

    def __init__(self, options: Options, note: Note) -> None:
        if options.junit is not None:
            require_writable(options.junit, in_use=(options.replay, *options.words))
        if options.save is not None:
            require_folder(Path(options.save))
        self._options, self._note = options, note
        self._cases, self._results = _cases(options, note), Results()

    def execute(self) -> None:
        """Send the listed cases, search if none failed, and shrink the failures."""
        results, tester = self._results, Tester(self._options)
        try:
            for case in self._cases:
                if tester.has_given_up:
                    results.gave_up = True
                    break
                results.add(tester.test(case))
            if self._options.search_seconds and not results.failures:
                from mcrpc_ref.crosscheck.search import Search

                Search(self._options, tester, results).run()
            results.shrink_failures(tester, self._options.scope)
            tester.stop(wait=True)
        finally:
            tester.stop()

    def progress(self) -> str:
        """One line on how far the run has come. Another thread may call this."""
        return progress_line(self._results)

    def summary(self, folder: Path | None, *, interrupted: bool = False) -> Summary:
        """What has been found so far. The failures are saved in `folder`, if there is one.

        Without a failure, the worst case is saved if the options name a folder.
        """
        options, results = self._options, self._results
        saved, saved_worst = {}, Saved()
        try:
            if folder is not None:
                for failure in results.failures:
                    fault = failure.fault
                    saved[fault.kind] = save(failure.outcome, fault.proof, folder, options)
            if options.save is not None and (worst := results.worst_to_report) is not None:
                proof = worst.judgement.proof
                saved_worst = save(worst, proof, Path(options.save), options, prefix="worst-")
        except InputError as error:  # the report still shows the verdict and the instance
            self._note(str(error))
        return Summary(options, results, saved, saved_worst, interrupted)

    def write_junit(self, summary: Summary) -> None:
        """Write the XML, if the options ask for it."""
        if self._options.junit is not None:
            write_atomically(self._options.junit, junit_xml(summary))


def _cases(options: Options, note: Note) -> Iterable[Case]:
    scope = options.scope
    if options.replay is None:
        cases = schedule(options.task, scope, seed=options.seed, max_demands=options.demand_limit)
        return islice(cases, options.case_count)
    from mcrpc_ref.formats import read_instance

    instance, routing = read_instance(options.replay, note=note), options.routing
    signs = None if routing is None else Routing(instance, routing.strip()).signs
    case = Case.of(instance, signs, "replay")
    if violation := scope.violation(case):
        raise InputError(f"{options.replay}: outside what the options allow: {violation}")
    return [case]
