"""HTML, the components that are written in it, and the vocabularies of XML that hold prose."""
