"""Workbooks (.xlsx, .xls and .ods): their sheets, with what each shows beside its values, read as tables."""
