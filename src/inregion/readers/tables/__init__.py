"""Tables and dicts. Cells become a `Grid`, a grid a `Table`, and a layout makes its records."""
