"""Requirements set against evidence: the decision rule, the judge, and the assessment that they give.

    check, hysteresis, play, single_test    arguments -> Plan       a plan of one test
    plan_file                               YAML -> Plan            a plan of any number
    standards/                              drive -> Requirements   what the unit is held to
    plan, job                               Plan -> Job             all but the measurements, settled once
    measuring                               data -> TestRun         each test's evidence
    typed                                   figures -> bounds       what typed figures say beyond themselves
    answers                                 TestRun -> Estimate     which test answers which requirement
    uncertainty, decision, judge            Estimate -> Indicator   the stand's uncertainty, the rule, and the verdict
    grade                                   Indicators -> Grading   the grade that the tests establish
    diagnosis, wording                      Indicators -> words     the parts to blame, and the leading sentences
    engine                                  all that -> Assessment

`indicator`, `assessment`, `details` and `traceability` hold the data that a result keeps.
"""
