"""Standards: how they are found and loaded, and the requirements that they set for a drive.

    loading        id or file -> LoadedStandard      found, extended and validated
    scheme         LoadedStandard -> Specification   its family's rules, set against one drive and grade
    limits         stated limits -> Requirements     laid over those that the scheme works out
    requirement    what is asked of one measurand, as the judge takes it

`sheet`, `table_book` and `catalogue` show these for the commands ``tolerances``, ``tables`` and ``standards``.
"""
