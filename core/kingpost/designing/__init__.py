"""Automatic design: the lightest steel for a joint, and the smallest section for a member."""
