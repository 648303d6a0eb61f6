"""Read a table of demands. The entry point is `layout.read_table`.

`delimited`, `workbook` and `objects` turn a file into a `Table` of text cells. Each layout
(`lists`, `labelled`, `bare`) tries to recognise it. `demand_list` or `matrix` reads the cells of
the best match. Every refusal is a `TableError`, and every guess goes through `Options.assume`.
"""
