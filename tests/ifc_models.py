"""Models that the examples lack, for the tests of the IFC export."""

import kingpost
from builders import box_mesh, group, model, rectangle, steel, strut_joint, timber
from ifc_reading import by_tag
from kingpost_ifc import export

MACHINED = {
    "cuts": [{"point": [1400, 0, 0], "normal": [1, 0.3, 0.2]}],
    "notches": [{"x": 600, "length": 200, "depth": 50}],
    "holes": [{"x": 1000, "diameter": 60}],
}
ODD_MODELS = {
    "machined": strut_joint(strut=MACHINED),
    "meshes": strut_joint(strut={"mesh": box_mesh([-135, -107.5, -112.5], [1500, 107.5, 112.5])})
    | {"steel_solids": [{"id": "block", "material": "S355", "mesh": box_mesh([0, 0, 500], [90, 80, 570])}]},
    "roles": model(
        timber("arch", 100, role="arch", before=1500, after=-5),
        timber("odd", 100, role="userdefined", before=-5),
        timber("pylon", 100, role="pylon", angle=90, before=0, centre=(0, 2000, 0)),
        steel("splice", 8, rectangle(-300, 300, -95, 95), y=-54),
        steel("base", 20, rectangle(-150, 150, -150, 150), origin=[0, 2000, -10], normal=[0, 0, 1]),
        steel("loose", 10, y=900),
        fastener_groups=[
            group(["splice", name], [], name=f"in {name}", origin=(x, 0, 0))
            for name, x in (("arch", -170), ("odd", 170))
        ],
        bearings=[{"id": "foot", "between": ["pylon", "base"]}],
    ),
    "empty": {},
}


def exported(data, folder, **options):
    export(kingpost.Model(**data), folder / "model.ifc", **options)
    return by_tag(folder / "model.ifc")
