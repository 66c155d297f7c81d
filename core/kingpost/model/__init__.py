"""The one description of a structure: frozen records in mm, kN, kNm, MPa and degrees."""
