<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Kingpost</name>
  <description>Timber structures: parametric glulam, plates, bolts and cables, checked to the Eurocodes on the 3D model, with IFC export.</description>
  <version>0.1.0</version>
  <date>2026-12-17</date>
  <maintainer email="">The Kingpost project</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>icons/kingpost.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.10</pythonmin>
  <depend type="python">numpy</depend>
  <depend type="python" optional="true">scipy</depend>
  <depend type="python" optional="true">ezdxf</depend>
  <depend type="python" optional="true">openpyxl</depend>
  <depend type="python" optional="true">ezdxf</depend>
  <content>
    <workbench>
      <classname>KingpostWorkbench</classname>
      <subdirectory>freecad_workbench</subdirectory>
    </workbench>
  </content>
</package>
