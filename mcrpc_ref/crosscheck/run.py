"""A whole run, from options to summary. The command line and the Python API both use it."""

from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.junit import junit_xml
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.results import Results
from mcrpc_ref.crosscheck.saving import save
from mcrpc_ref.crosscheck.schedule import schedule
from mcrpc_ref.crosscheck.summary import Summary
from mcrpc_ref.crosscheck.tester import Tester
from mcrpc_ref.model import Routing
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import require_folder, require_writable, write_atomically

Note = Callable[[str], None]


class Run:
    """One run. The constructor checks the input and output files, before the command starts."""

    def __init__(self, options: Options, note: Note) -> None:
        if options.junit is not None:
            require_writable(options.junit, in_use=(options.replay, *options.command))
        if options.save is not None:
            require_folder(Path(options.save))
        self._options, self._note = options, note
        self._cases, self._results = _cases(options, note), Results()

    def execute(self) -> None:
        """Send the cases, and shrink the failures."""
        self._results.run(Tester(self._options), self._cases, self._options.scope)

    def summary(self, folder: Path | None, *, interrupted: bool = False) -> Summary:
        """What has been found so far. The failures are saved in `folder`, if there is one."""
        saved = {}
        try:
            if folder is not None:
                for failure in self._results.failures:
                    saved[failure.fault.kind] = save(failure, folder, self._options)
        except InputError as error:  # the report still shows the verdict and the instance
            self._note(str(error))
        return Summary(self._options, self._results, saved, interrupted)

    def write_junit(self, summary: Summary) -> None:
        """Write the XML, if the options ask for it."""
        if self._options.junit is not None:
            write_atomically(self._options.junit, junit_xml(summary))


def _cases(options: Options, note: Note) -> Iterable[Case]:
    scope = options.scope
    if options.replay is None:
        cases = schedule(options.task, scope, seed=options.seed, max_demands=options.max_demands)
        return islice(cases, options.cases)
    from mcrpc_ref.formats import read_instance

    instance, routing = read_instance(options.replay, note=note), options.routing
    signs = None if routing is None else Routing(instance, routing.strip()).signs
    case = Case.of(instance, signs, "replay")
    if violation := scope.violation(case):
        raise InputError(f"{options.replay}: outside what the options allow: {violation}")
    return [case]
