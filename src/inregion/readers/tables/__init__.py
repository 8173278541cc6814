"""Tables and dicts. Cells become a `Grid`, a grid a `Table`, and one small module a layout makes the records."""
