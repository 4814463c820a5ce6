"""Requirements set against evidence: the decision rule, the judge, and the assessment that they give."""
