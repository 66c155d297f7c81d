"""Time and size of the bridge's IFC, beside one ifcopenshell.api element with its own mesh for each part.

Both start from the checked model. The baseline's meshes come from ifcopenshell's kernel at its default
tolerance, and it is not charged for working out the parts' shapes, which Kingpost's time includes.
"""

import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import ifcopenshell.api
import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.element import get_material, get_psets

import kingpost
from kingpost_ifc.exporter import write

RUNS = 3
run = ifcopenshell.api.run


def write_plainly(parts, path):
    file = run("project.create_file")
    project = run("root.create_entity", file, ifc_class="IfcProject", name="Bridge")
    run("unit.assign_unit", file)
    model = run("context.add_context", file, context_type="Model")
    body = run(
        "context.add_context",
        file,
        context_type="Model",
        context_identifier="Body",
        target_view="MODEL_VIEW",
        parent=model,
    )
    storey = run("root.create_entity", file, ifc_class="IfcBuildingStorey")
    run("aggregate.assign_object", file, relating_object=project, products=[storey])
    by_material = {}
    for kind, name, material, sets, vertices, faces in parts:
        element = run("root.create_entity", file, ifc_class=kind, name=name)
        run("geometry.edit_object_placement", file, product=element)
        shape = run(
            "geometry.add_mesh_representation", file, context=body, vertices=[vertices], faces=[faces]
        )
        run("geometry.assign_representation", file, product=element, representation=shape)
        for title, values in sets.items():
            if title.startswith("Qto_"):
                run(
                    "pset.edit_qto",
                    file,
                    qto=run("pset.add_qto", file, product=element, name=title),
                    properties=values,
                )
            else:
                run(
                    "pset.edit_pset",
                    file,
                    pset=run("pset.add_pset", file, product=element, name=title),
                    properties=values,
                )
        by_material.setdefault(material, []).append(element)
    for name, elements in by_material.items():
        run(
            "material.assign_material",
            file,
            products=elements,
            material=run("material.add_material", file, name=name),
        )
    run("spatial.assign_container", file, products=file.by_type("IfcElement"), relating_structure=storey)
    file.write(str(path))


def read_parts(path):
    file, parts, settings = ifcopenshell.open(str(path)), [], ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    for element in (element for element in file.by_type("IfcElement") if element.Representation):
        shape = ifcopenshell.geom.create_shape(settings, element)
        vertices, faces = (
            np.reshape(numbers, (-1, 3)) for numbers in (shape.geometry.verts, shape.geometry.faces)
        )
        sets = {
            title: {k: v for k, v in values.items() if k != "id"}
            for title, values in get_psets(element).items()
        }
        parts.append(
            (
                element.is_a(),
                element.Name,
                get_material(element).Name,
                sets,
                vertices.round(7).tolist(),
                faces.tolist(),
            )
        )
    return parts


def timed(work, *arguments):
    start = time.process_time()
    result = work(*arguments)
    return time.process_time() - start, result


def main() -> None:
    model = kingpost.example("bridge")
    result, rounds = kingpost.check(model), []
    with TemporaryDirectory() as folder:
        ours, plain = Path(folder, "kingpost.ifc"), Path(folder, "plain.ifc")
        for _ in range(RUNS):
            own, _ = timed(write, model, result, ours)
            meshing, parts = timed(read_parts, ours)
            rounds.append((own, meshing, timed(write_plainly, parts, plain)[0]))
        size, plain_size = (path.stat().st_size / 1e6 for path in (ours, plain))
    own, meshing, writing = map(median, zip(*rounds, strict=True))
    print(f"Kingpost: {own:.1f} s of CPU, {size:.2f} MB, {len(parts)} parts")
    print(f"Baseline: {writing:.1f} s to write and {meshing:.1f} s to mesh, {plain_size:.2f} MB")
    print(
        f"{writing / own:.1f} times as fast as its writing alone, and {plain_size / size:.1f} times as small"
    )


if __name__ == "__main__":
    main()
