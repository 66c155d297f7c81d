"""The document objects. Module, class and property names are stored in users' files: never rename them."""
