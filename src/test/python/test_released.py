"""What a release's users could call, they still can."""

import dataclasses
import inspect
import json
from pathlib import Path

import monro

RELEASED = Path(__file__).resolve().parents[1] / "released"


def surface():
    """Returns each public name with its parameters, in order; an attribute has none."""
    found = {}

    def add(name, own):
        parameters = inspect.signature(own).parameters.values() if inspect.isfunction(own) else ()
        found[name] = [
            [one.name, one.kind.name, one.default is one.empty]
            for one in parameters
            if not one.name.startswith("_")
        ]

    for name in monro.__all__:
        own = getattr(monro, name)
        add(name, own.__init__ if inspect.isclass(own) else own)
        if inspect.isclass(own) and not issubclass(own, Exception):
            fields = (
                [one.name for one in dataclasses.fields(own)]
                if dataclasses.is_dataclass(own)
                else []
            )
            for member in dir(own) + fields:
                if not member.startswith("_"):
                    add(f"{name}.{member}", getattr(own, member, None))
    return found


def test_every_released_name_and_parameter_is_still_there():
    now = surface()
    releases = list(RELEASED.glob("python-api-*.json"))
    assert releases
    for release in releases:
        for name, before in json.loads(release.read_text()).items():
            kinds = [one[:2] for one in now[name]]
            positional = [one[:2] for one in before if one[1].startswith("POSITIONAL")]
            assert kinds[: len(positional)] == positional, name
            assert all(one[:2] in kinds for one in before), name
            assert all(one in before for one in now[name] if one[2]), name


if __name__ == "__main__":
    print(
        "{\n"
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in surface().items())
        + "\n}"
    )
