def test_claims_files_and_python_claims_are_collected_one_test_a_claim(pytester):
    pytester.makefile(
        ".claims.toml",
        good="""
            [[claim]]
            id = "true"
            holds = "1 < 2"
            [[claim]]
            id = "known-erratum"
            holds = "2 < 1"
            expect = "refuted"
            [[claim]]
            id = "false"
            value = "2/3"
            printed = "0.669"
            [[claim]]
            id = "open"
            holds = "1/0 == 1"
        """,
        broken='[[claim]]\nid = "a"\nholds = "1 <"',
    )
    pytester.makepyfile(
        test_mine="""
        from lotkacheck.theorems import Basis, python_claim

        @python_claim("from-python", Basis.INSTANCE)
        def ordered(check):
            check.compare("ordered", 1, "<", 2)
        """
    )
    result = pytester.runpytest_subprocess("-v", "--import-mode=importlib")
    result.assert_outcomes(passed=3, failed=3)
    result.stdout.fnmatch_lines_random(
        ["*::from-python PASSED*", "*broken.claims.toml:3:*", "*printed 0.669, computed 0.6666667*"]
    )
