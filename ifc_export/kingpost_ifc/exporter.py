"""A checked model as an IFC file, and its failures as BCF."""

import io
from collections.abc import Mapping
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from kingpost import Cable, FastenerGroup, Member, Model, Pin, Plate, Result, SteelMember, SteelSolid, Weld
from kingpost.errors import InputError, located
from kingpost.files.text import FilePath, write_together
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Frame
from kingpost.model.assemblies import Assembly, assemblies
from kingpost.model.values import Element
from kingpost.progress import steps
from kingpost_ifc import joints
from kingpost_ifc.bcf import bcf_files
from kingpost_ifc.extents import extent
from kingpost_ifc.fasteners import Fasteners
from kingpost_ifc.opening import open_ifc
from kingpost_ifc.options import Options
from kingpost_ifc.parts import Parts
from kingpost_ifc.products import Products
from kingpost_ifc.project import Project
from kingpost_ifc.setting import WORLD, at_level
from kingpost_ifc.spatial import Holder, write_setting

IDS = Path(__file__).with_name("kingpost.ids")
USUAL = Options()


def write(model: Model, result: Result, path: FilePath, options: Options = USUAL) -> None:
    options.validate_for(path)
    _protect_source(model, Path(path))
    exporter, name = _Exporter(model, result, options), Path(path)
    data = exporter.finished_text().encode()
    files = {path: _zipped({f"{name.stem}.ifc": data}) if name.suffix.lower() == ".ifczip" else data}
    if options.bcf:
        files[options.bcf] = _zipped(bcf_files(exporter.products, exporter.scene, name.name))
    write_together(files)


def _protect_source(model: Model, path: Path) -> None:
    """A model is often named like the file that it was imported from."""
    sources = {m.imported.source.rpartition(" ")[0].lower() for m in model.members if m.imported}
    if (
        path.name.lower() in sources
        and path.is_file()
        and "Kingpost" not in str(open_ifc(path).header.file_name.originating_system)
    ):
        raise InputError(f"{path}: is the file that the model was imported from; choose another name")


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name.encode(errors="replace").decode(), data)
    return buffer.getvalue()


class _Exporter:
    def __init__(self, model: Model, result: Result, options: Options) -> None:
        name = model.name or "Kingpost model"
        setting, self._containers = options.setting(name)
        self.project = Project(name, model.description, options.schema, setting)
        self._places = write_setting(self.project, setting)
        self.scene = Scene(model.elements, model.cable_types)
        self.products = Products(self.project, model, result, options.colours == "utilisation")
        self._fasteners = Fasteners(self.products, self.scene)
        self._parts = Parts(self.products, self._fasteners, self.scene)
        self._joints = assemblies(model)
        self._joint_of = {name: joint for joint in self._joints for name in joint.own_ids}

    def finished_text(self) -> str:
        holders = self.products.holders
        for element in steps("Writing IFC", self.scene.elements.values()):
            with located(f'"{element.id}"'):
                joint = self._joint_of.get(element.id)
                if element.id not in holders and joint and joints.has_parts(joint):
                    holders |= dict.fromkeys(joint.own_ids, self._assembly(joint))
                elif element.id not in holders:
                    holders[element.id] = self._storey(element.id)
                self._add(element)
        for joint in self._joints:
            joints.add_relations(self.products, joint, self.scene)
        return self.project.finished_text()

    def _storey(self, *ids: str) -> Holder:
        return self._places[at_level(self._containers, extent(self.scene, *ids))]

    def _assembly(self, joint: Assembly) -> Holder:
        frame = Frame(extent(self.scene, *joint.own_ids).mean(0).round(), WORLD.axes)
        return joints.add_assembly(self.products, joint, self._storey(*joint.own_ids), frame)

    def _add(self, element: Element) -> None:
        """A bearing is no thing of its own; its results are on the parts that touch."""
        match element:
            case Member():
                self._parts.add_member(element)
            case SteelMember():
                self._parts.add_steel_member(element)
            case Plate():
                self._parts.add_plate(element, self._joint_of.get(element.id))
            case SteelSolid():
                self._parts.add_steel_solid(element)
            case Cable():
                self._parts.add_cable(element)
            case Weld():
                self._parts.add_weld(element)
            case FastenerGroup():
                self._fasteners.add_group(element)
            case Pin():
                self._fasteners.add_pin(element)
