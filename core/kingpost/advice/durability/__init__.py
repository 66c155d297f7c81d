"""Where rain and ground water reach the timber, and where they stay."""
