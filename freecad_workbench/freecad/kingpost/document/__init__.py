"""The document as a whole: to and from the model, and its results."""
