# Advice that only a terminal can follow, as the page gives it.
"Name them, as in {angle} {error}, where UNIT is one of: {units!s}; gearnorm inspect FILE suggests the flags": Choose that from the lists under the file
