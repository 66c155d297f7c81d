"""The fourteen beams of Vratusa, Kitek Kuzman and Kilar, and the four test beams of Gutkowski and Dewey."""

from math import atan, degrees

from builders import girder, live, model, span

TAPERED = {0: 1000, 2.5: 1100, 5: 1200, 7.5: 1300, 10: 1400, 12.5: 1500, 15: 1600}
CAMBERED = {
    12.5: (1142, 17320),
    15: (1173, 14570),
    18.75: (1222, 11820),
    25: (1308, 9100),
    37.5: (1498, 6430),
    50: (1710, 5130),
    62.5: (1941, 4380),
}
FOURTEEN = {
    f"T-{slope}": {"type": "double_tapered", "apex_depth": depth} for slope, depth in TAPERED.items()
} | {
    f"S-{slope}": {
        "type": "pitched_cambered",
        "apex_depth": depth,
        "inner_radius": radius,
        "curved_length": 4000,
    }
    for slope, (depth, radius) in CAMBERED.items()
}
INCH, KIP, PSI = 25.4, 4.448222, 0.00689476


def printed_beam(name, **rest):
    shape = FOURTEEN[name] | {"pitch": degrees(atan(float(name[2:]) / 100))}
    return girder(16000, 200, 0, "GL28h EN 1194", shape=shape, lamella=18, span=span(live(q=14))) | rest


def loaded_test_beam(depth, width, P, E_0, E_90=50_000):
    """A model, from inches, kips and psi. `P` is characteristic."""
    loads = [live(P=P * KIP / 2, x=x * INCH) for x in (132, 228)]
    shape = {"type": "double_tapered", "apex_depth": depth * INCH}
    beam = girder(360 * INCH, width * INCH, 12 * INCH, "fir", shape=shape, span=span(*loads))
    moduli = {"E_0mean": E_0 * PSI, "E_90mean": E_90 * PSI, "G_mean": E_0 * PSI / 16}
    return model(beam, materials=[{"id": "fir", "base": "GL24h", **moduli}])
