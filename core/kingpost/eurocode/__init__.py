"""Eurocode formulas: plain functions in N, mm and radians that take floats or arrays."""
