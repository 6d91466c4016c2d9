import sed

MAPPING = """
@base <http://example.org/club/> .
<member/id=1> a <member> ; <member#id> 1 ; <member#first_name> "Ann" ; <member#LName> "Lee" ; <member#age> 30 .
<member/id=2> a <member> ; <member#id> 2 ; <member#first_name> "Bo" ; <member#LName> "Ray" ; <member#age> 40 .
<fines/id=7> a <fines> ; <fines#id> 7 ; <fines#amount> 5 ; <fines#member_id> 2 ; <fines#ref-member_id> <member/id=2> .
<fines/id=8> a <fines> ; <fines#id> 8 ; <fines#amount> 9 ; <fines#member_id> 1 ; <fines#ref-member_id> <member/id=1> .
"""


def test_the_rows_of_a_direct_mapping_are_shown_by_name_or_else_by_key():
    club = sed.load(turtle=MAPPING)
    assert club.interpret("Which member is the oldest?").report().rows == (("Bo Ray",),)
    report = club.interpret("Which fine has the highest amount?").report()
    assert (report.text, report.rows) == ("Fine 8.", ((8,),))
