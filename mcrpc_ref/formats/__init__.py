"""Reading and writing instances and routings. docs/inputs.md describes the files."""

from typing import TYPE_CHECKING

from mcrpc_ref.support.lazy import lazy_exports

if TYPE_CHECKING:
    from mcrpc_ref.formats.instances import read_input, read_instance
    from mcrpc_ref.formats.json_instance import instance_json
    from mcrpc_ref.formats.routes import read_routing, routes_csv
    from mcrpc_ref.formats.tables.writing import instance_csv
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "instances": "read_input read_instance",
            "json_instance": "instance_json",
            "routes": "read_routing routes_csv",
            "tables.writing": "instance_csv",
        },
    )

__all__ = [
    "instance_csv",
    "instance_json",
    "read_input",
    "read_instance",
    "read_routing",
    "routes_csv",
]
