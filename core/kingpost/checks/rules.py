"""Every rule that a result can carry."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    title: str
    clause: str
    detailing: bool = False
    """Decides a part's status, never its utilisation."""
    provisional: bool = False
    """Its sources are unconfirmed or disagree."""
    brittle: bool = False


EC5, EC3, JOINTS, CABLES = "EN 1995-1-1", "EN 1993-1-1", "EN 1993-1-8", "EN 1993-1-11"
BRIDGES, GERMAN = "EN 1995-2", f"DIN {EC5}/NA"
SPACINGS = f"{EC5} Tables 8.4, 8.5"

RULES = {
    "member.forces": Rule("Internal forces", "input"),
    "member.grade": Rule("Strength", "input"),
    "member.doubt": Rule("Modelling", "input"),
    "member.section": Rule("Reduced or varying section", f"{EC5} 6.4"),
    "member.tension_bending": Rule("Tension and bending", f"{EC5} 6.2.3"),
    "member.compression": Rule("Compression along the grain", f"{EC5} 6.1.4"),
    "member.compression_bending": Rule("Compression and bending", f"{EC5} 6.2.4"),
    "member.buckling": Rule("Buckling", f"{EC5} 6.3.2"),
    "member.lateral_buckling": Rule("Lateral buckling", f"{EC5} 6.3.3"),
    "member.shear": Rule("Shear", f"{EC5} 6.1.7"),
    "member.torsion": Rule("Torsion", f"{EC5} 6.1.8"),
    "member.torsion_shear": Rule("Torsion and shear", f"{GERMAN} NCI 6.1.9", provisional=True),
    "member.tapered_edge": Rule("Sawn edge", f"{EC5} 6.4.2"),
    "member.apex_bending": Rule("Bending at the apex", f"{EC5} 6.4.3"),
    "member.apex_tension": Rule("Tension across the grain at the apex", f"{EC5} 6.4.3", brittle=True),
    "member.apex_shear": Rule("Shear and tension across the grain", f"{EC5} 6.4.3", brittle=True),
    "member.apex_anchorage": Rule(
        "Anchorage of the apex rods", f"{GERMAN} NA.6.8.6", provisional=True, brittle=True
    ),
    "member.apex_rods": Rule("Tension in the apex rods", f"{GERMAN} NA.6.8.6", provisional=True),
    "member.apex_layout": Rule(
        "Layout of the apex rods", f"{GERMAN} NA.6.8.6", detailing=True, provisional=True
    ),
    "member.lamella": Rule("Thickness of the lamellas", "EN 14080 I.5.1", detailing=True, provisional=True),
    "member.notch": Rule("Notch", f"{EC5} 6.5", brittle=True),
    "member.hole": Rule("Service hole", f"{GERMAN} NA.6.7", provisional=True, brittle=True),
    "member.hole_section": Rule("Section at a service hole", f"{EC5} 5.2, 6.2", provisional=True),
    "member.hole_bond": Rule(
        "Glue line of the plywood", f"{GERMAN} NA.6.8.4", provisional=True, brittle=True
    ),
    "member.hole_plywood": Rule(
        "Tension in the plywood", f"{GERMAN} NA.6.8.4", provisional=True, brittle=True
    ),
    "member.hole_layout": Rule(
        "Size and place of a hole", f"{GERMAN} NA.6.7, NA.6.8.4", detailing=True, provisional=True
    ),
    "member.support": Rule("Bearing on the supports", f"{EC5} 6.1.5, 6.2.2"),
    "member.deflection": Rule("Final deflection", f"{EC5} 2.2.3, 7.2"),
    "member.deflection_inst": Rule("Instantaneous deflection", f"{EC5} 2.2.3, 7.2"),
    "built_up.stress": Rule("Stresses in the pieces", f"{EC5} Annex B"),
    "built_up.buckling": Rule("Buckling", f"{EC5} Annex C", provisional=True),
    "built_up.seam": Rule("Joints between the pieces", f"{EC5} Annexes B, C", provisional=True),
    "built_up.spacer": Rule("Packs, gussets and braces", f"{EC5} Annex C", provisional=True),
    "built_up.layout": Rule(
        "Layout of the pieces", f"{EC5} 8.3.1, 8.6, Annex C", detailing=True, provisional=True
    ),
    "deck.prestress": Rule("Lasting prestress", f"{BRIDGES} 6.1.2", detailing=True, provisional=True),
    "deck.slip": Rule("Slip between the laminations", f"{BRIDGES} 6.1.2", provisional=True),
    "deck.gaps": Rule("Opening between the laminations", f"{BRIDGES} 6.1.2", provisional=True),
    "deck.anchor_bearing": Rule("Bearing under the anchor plates", f"{BRIDGES} 6.1.2", provisional=True),
    "deck.anchor_plate": Rule("Bending of the anchor plates", f"{EC3} 6.2.5", provisional=True),
    "deck.bar": Rule("Tension in the bars", f"{BRIDGES} 2.4", provisional=True),
    "steel.section": Rule("Elastic stress", f"{EC3} 6.2.1"),
    "steel.buckling": Rule("Flexural buckling", f"{EC3} 6.3.1, 6.3.3", provisional=True),
    "steel.lateral_buckling": Rule("Lateral and torsional buckling", f"{EC3} 6.3.1.4, 6.3.2"),
    "steel.torsion": Rule("Torsion", f"{EC3} 6.2.7"),
    "steel.local": Rule("Local strength", f"{EC3} 5.5, 6.2"),
    "timber.a1": Rule("Spacing along the grain", SPACINGS, detailing=True),
    "timber.a2": Rule("Spacing across the grain", SPACINGS, detailing=True),
    "timber.a3t": Rule("Distance to a loaded end", SPACINGS, detailing=True),
    "timber.a3c": Rule("Distance to an unloaded end", SPACINGS, detailing=True),
    "timber.a4t": Rule("Distance to a loaded edge", SPACINGS, detailing=True),
    "timber.a4c": Rule("Distance to an unloaded edge", SPACINGS, detailing=True),
    "timber.clearance": Rule("Distance to a skew face", SPACINGS, detailing=True),
    "timber.splitting": Rule("Splitting", f"{EC5} 8.1.4", provisional=True, brittle=True),
    "timber.splitting_de": Rule(
        "Splitting, German rule", f"{GERMAN} NCI 8.1.4", provisional=True, brittle=True
    ),
    "timber.block_shear": Rule("Block and plug shear", f"{EC5} Annex A", brittle=True),
    "timber.net_tension": Rule(
        "Tension in the net section", f"{EC5} 5.2, 6.1.2", provisional=True, brittle=True
    ),
    "timber.net_section": Rule("Stresses in the net section", f"{EC5} 5.2, 6.2", provisional=True),
    "timber.net_shear": Rule("Shear at the joint", f"{EC5} 5.2, 6.1.7", provisional=True, brittle=True),
    "timber.bearing": Rule("Bearing", f"{EC5} 6.1.5, 6.2.2"),
    "frame.sway": Rule("Buckling of the whole structure", "statics"),
    "frame.deflection": Rule("Final deflection", f"{EC5} 2.3.2.2, 7.2"),
    "frame.deflection_variable": Rule("Deflection under variable load", f"{BRIDGES} 7.2"),
    "comfort.vertical": Rule("Vertical acceleration", f"{BRIDGES} B.2", provisional=True),
    "comfort.horizontal": Rule("Horizontal acceleration", f"{BRIDGES} B.3", provisional=True),
    "connection.fit": Rule("Fit of the connection", "geometry", detailing=True),
    "connection.loads": Rule("Loads on the connection", "input"),
    "fastener.lateral": Rule("Lateral capacity", f"{EC5} 8.2"),
    "fastener.row": Rule("Row along the grain", f"{EC5} 8.1.2"),
    "fastener.washer_bearing": Rule("Bearing under the washer", f"{EC5} 8.5.2"),
    "fastener.hole": Rule("Hole size", f"{EC5} 10.4.3, 10.4.4", detailing=True),
    "fastener.washer": Rule("Washer size", f"{EC5} 10.4.3", detailing=True),
    "fastener.shear": Rule("Shear of the fastener", f"{JOINTS} Table 3.4"),
    "fastener.tension": Rule("Tension in the bolt", f"{JOINTS} Table 3.4"),
    "plate.edge": Rule("Edge distance in steel", f"{JOINTS} Table 3.3", detailing=True),
    "plate.pitch": Rule("Pitch in steel", f"{JOINTS} Table 3.3", detailing=True),
    "plate.bearing": Rule("Bearing in the holes", f"{JOINTS} Table 3.4"),
    "plate.punching": Rule("Punching", f"{JOINTS} Table 3.4"),
    "plate.block_tearing": Rule("Block tearing", f"{JOINTS} 3.10.2"),
    "plate.section": Rule("Gross section", f"{EC3} 6.2.1"),
    "plate.net_section": Rule("Net section", f"{EC3} 6.2.3"),
    "plate.buckling": Rule("Buckling of the free length", f"{EC3} 6.3.1", provisional=True),
    "plate.lateral_buckling": Rule("Lateral buckling of the free length", f"{EC3} 6.3.2", provisional=True),
    "plate.contact": Rule("Contact pressure on steel", f"{EC3} 6.2.4"),
    "node.equilibrium": Rule("Balance of forces", "statics", detailing=True),
    "weld.stress": Rule("Fillet weld", f"{JOINTS} 4.5.3.2"),
    "weld.parent": Rule("Steel beside the weld", f"{EC3} 6.2.1"),
    "weld.throat": Rule("Throat of the weld", f"{JOINTS} 4.5.2", detailing=True),
    "weld.length": Rule("Length of the weld", f"{JOINTS} 4.5.1", detailing=True),
    "pin.shear": Rule("Shear of the pin", f"{JOINTS} Table 3.10"),
    "pin.bending": Rule("Bending and shear of the pin", f"{JOINTS} Table 3.10"),
    "pin.bearing": Rule("Bearing of the pin", f"{JOINTS} Table 3.10"),
    "pin.lug": Rule("Steel round the pin", f"{JOINTS} Table 3.9"),
    "cable.tension": Rule("Tension", f"{CABLES} 6.1, 6.2"),
    "cable.slack": Rule("Slack cable", "statics", detailing=True),
    "clash.parts": Rule("Part in part", "geometry", detailing=True),
    "clash.fitting": Rule("Plywood, rod, bar or brace in the way", "geometry", detailing=True),
    "clash.fastener": Rule("Fastener through something else", "geometry", detailing=True),
    "clash.washers": Rule("Overlapping washers", "geometry", detailing=True),
    "clash.hole": Rule("Hole that breaks an edge", "geometry", detailing=True),
    "clash.cable": Rule("Cable through something else", "geometry", detailing=True),
    "clash.spanner": Rule("Room for a spanner", "geometry", detailing=True),
}
