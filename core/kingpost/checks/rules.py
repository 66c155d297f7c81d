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
SPACINGS = f"{EC5} Tables 8.4, 8.5"

RULES = {
    "member.forces": Rule("Internal forces", "input"),
    "member.section": Rule("Reduced or varying section", f"{EC5} 6.4"),
    "member.tension_bending": Rule("Tension and bending", f"{EC5} 6.2.3"),
    "member.compression": Rule("Compression along the grain", f"{EC5} 6.1.4"),
    "member.compression_bending": Rule("Compression and bending", f"{EC5} 6.2.4"),
    "member.buckling": Rule("Buckling", f"{EC5} 6.3.2"),
    "member.lateral_buckling": Rule("Lateral buckling", f"{EC5} 6.3.3"),
    "member.shear": Rule("Shear", f"{EC5} 6.1.7"),
    "member.torsion": Rule("Torsion", f"{EC5} 6.1.8"),
    "member.notch": Rule("Notch", f"{EC5} 6.5"),
    "member.hole": Rule("Service hole", f"DIN {EC5}/NA NA.6.7"),
    "member.deflection": Rule("Final deflection", f"{EC5} 2.2.3, 7.2"),
    "timber.a1": Rule("Spacing along the grain", SPACINGS, detailing=True),
    "timber.a2": Rule("Spacing across the grain", SPACINGS, detailing=True),
    "timber.a3t": Rule("Distance to a loaded end", SPACINGS, detailing=True),
    "timber.a3c": Rule("Distance to an unloaded end", SPACINGS, detailing=True),
    "timber.a4t": Rule("Distance to a loaded edge", SPACINGS, detailing=True),
    "timber.a4c": Rule("Distance to an unloaded edge", SPACINGS, detailing=True),
    "timber.clearance": Rule("Distance to a skew face", SPACINGS, detailing=True),
    "timber.splitting": Rule("Splitting", f"{EC5} 8.1.4", provisional=True, brittle=True),
    "timber.splitting_de": Rule(
        "Splitting, German rule", f"DIN {EC5}/NA NCI 8.1.4", provisional=True, brittle=True
    ),
    "timber.block_shear": Rule("Block and plug shear", f"{EC5} Annex A", brittle=True),
    "timber.net_tension": Rule(
        "Tension in the net section", f"{EC5} 5.2, 6.1.2", provisional=True, brittle=True
    ),
    "timber.net_section": Rule("Stresses in the net section", f"{EC5} 5.2, 6.2", provisional=True),
    "timber.net_shear": Rule("Shear at the joint", f"{EC5} 5.2, 6.1.7", provisional=True, brittle=True),
    "timber.bearing": Rule("Bearing", f"{EC5} 6.1.5, 6.2.2"),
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
    "clash.fastener": Rule("Fastener through something else", "geometry", detailing=True),
    "clash.washers": Rule("Overlapping washers", "geometry", detailing=True),
    "clash.hole": Rule("Hole that breaks an edge", "geometry", detailing=True),
    "clash.cable": Rule("Cable through something else", "geometry", detailing=True),
    "clash.spanner": Rule("Room for a spanner", "geometry", detailing=True),
}
