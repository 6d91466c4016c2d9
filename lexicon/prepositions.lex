# Prepositions. `means` gives the sense that verb entries name, `relation` the relation of knowledge_base/upper.ttl that
# holds once something is there, and `modifies` the only kinds of noun that the phrase can describe.
format 1

word P in {group=place|time}
word P inside, inside of, within {means=in}
word P in the (middle|centre|center) of {means=amid group=place}
word P on {group=place|time}
word P on top {means=on cost=12}
word P upon, atop, (at|in) [the] top of, over [the] top of {means=on}
word P on [the] top of {means=on loosely=above}
word P at {group=place|time}
word P near {group=place}
word P near to, next to, beside, close to, close by, nearby, adjacent to, alongside, (at|by|on) the side of {means=near}
word P by {relation=near group=place|time}
word P against {relation=near group=place}
word P [the] (nearest|closest) to, (nearer|closer) to {means=nearest group=place}
word P nearest, closest {means=nearest cost=6}
word P [the] (furthest|farthest) [away] from, (further|farther) [away] from, far [away] from {means=furthest group=place}
word P under {group=place}
word P underneath, beneath, below, at the bottom of {means=under}
word P above {group=place}
word P over {relation=above group=place}
word P behind {group=place}
word P (in|at) [the] back of, beyond {means=behind}
word P in [the] front of, (at|on|to) [the] front of, ahead of {means=in_front_of group=place}
word P opposite, opposite to, across from {means=opposite group=place}
word P (on|to|at) the left [hand] [side] of, (on|to|at) left [side] of, left of, left to {means=left_of group=place}
word P (on|to|at) the right [hand] [side] of, (on|to|at) right [side] of, right of, right to {means=right_of group=place}
word P [to the] north of {means=north_of group=place}
word P [to the] south of {means=south_of group=place}
word P [to the] east of {means=east_of group=place}
word P [to the] west of {means=west_of group=place}
word P between, in between {means=between group=place|time}
word P among, amongst {relation=near group=place}
word P outside, outside of {means=outside group=place}

word P to {group=goal modifies=way|abstract}
word P up to, over to, to the (middle|centre|center) of {means=to}
word P into, in to {means=into relation=in group=goal modifies=way|abstract}
word P onto, on to, (to|onto) [the] top of, to on [the] top of {means=onto relation=on group=goal modifies=way|abstract}
word P towards, toward, in the direction of {means=towards group=goal modifies=way|abstract}

word P from {group=source}
word P from [the] top of, from (on|in|inside|above), from on top of, off, off of, out of, out from {means=from}
word P away from {group=source modifies=abstract}
word P from (under|underneath|beneath) {means=from relation=under}
word P from (near|beside|next to) {means=from relation=near}
word P to (behind|beyond) {means=behind}
word P to (under|underneath|beneath) {means=under}
word P to (near|beside|next to) {means=near}
word P from [in] between {means=from relation=between}
word P from behind {means=from relation=behind}

word P through, across, along, via, past {group=path modifies=way|place|abstract}
word P around, round {means=around relation=near group=path|time}
word P up, down {group=path modifies=way|place|abstract cost=3}
word ADJ round {cost=4}
word N round, past, inside, outside {cost=12}

word P during, until, till, since, before, after, throughout {group=time modifies=abstract}
word N till {cost=6}
word P of
word P with
word P together with, along with {means=with}
word P without
word P for
word P about, regarding, concerning {means=about modifies=abstract|information}
word P like, such as {means=like}
word P as {cost=3}
word P per
word P by means of {means=using modifies=abstract}
word P using {modifies=abstract|animate}
word P instead of, because of, due to, according to, despite, in spite of, on behalf of {modifies=abstract}
word P amid, amidst {means=amid}
word P aboard, astride {means=on}
word P prior to {means=before}
word P re, as to, as for, with (regard|respect) to {means=about cost=4}
word P versus, vs, vs., unlike, besides, rather than, as of
word P including {cost=4}
word P than {cost=20 loose}
