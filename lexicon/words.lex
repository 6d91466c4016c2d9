# Function words, and the nouns, adjectives and adverbs that WordNet does not say enough about.
# The notation is in docs/lexicon.md.
format 1

# Determiners
word DET the {quantifier=the}
word DET a, an {quantifier=a}
word DET|ALONE this, that {quantifier=this}
word DET|ALONE these, those {quantifier=this plural}
word DET|ALONE some, any, several, many, a few, few, much, enough, a lot of, lots of, a couple of, a bit of {quantifier=a}
word DET|ALONE another {quantifier=a other}
word DET|ALONE more {quantifier=a cost=6 superlative=most}
word DET|ALONE each {quantifier=every}
word DET every {quantifier=every}
word DET|ALONE|PREDET all {quantifier=every plural}
word DET|ALONE|PREDET both {quantifier=the number=2 plural}
word DET|ALONE either {quantifier=a cost=4}
word DET no, neither {quantifier=no}
word ALONE none, neither {quantifier=no}
word DET my {refers=speaker kind=person}
word DET our {refers=speaker kind=person collective}
word DET your {refers=hearer kind=person}
word DET his, her {refers=person kind=person}
word DET its {refers=thing}
word DET their {refers=things}
word POSS 's, '
word CORRELATIVE either, both

# Pronouns
word PRON i, we {refers=speaker kind=person plain_verb=2}
word PRON me, us, myself {refers=speaker kind=person}
word PRON you {refers=hearer kind=person plain_verb=3}
word PRON yourself {refers=hearer kind=person}
word PRON he, she, him, her, himself, herself {refers=person kind=person}
word PRON it, itself {refers=thing}
word PRON they, them, themselves, each other, one another {refers=things plural}
word PRON here, there {refers=place kind=place cost=3}
word PRON behind, above, below, outside, inside, upstairs, downstairs {refers=place kind=place cost=25 loose}
word THERE there {refers=nothing}
word INDEFINITE something, anything {means=thing quantifier=a anything}
word INDEFINITE everything {means=thing quantifier=every anything}
word FUSED whatever {means=thing quantifier=every anything}
word FUSED whoever {means=person quantifier=every kind=person}
word INDEFINITE nothing {means=thing quantifier=no anything}
word N may {cost=14}
word WHOEVER whoever {means=person quantifier=every kind=person}
word INDEFINITE someone, somebody, anyone, anybody {means=person quantifier=a kind=person}
word INDEFINITE everyone, everybody {means=person quantifier=every kind=person}
word INDEFINITE nobody, no one {means=person quantifier=no kind=person}
word N one {elliptic cost=2}
word N thing, object, item {anything}

# Questions and relatives
word WH what {means=thing quantifier=which anything}
word WH who, whom {means=person quantifier=which kind=person}
word WHDET which, what {quantifier=which}
word WHDET how many, how much {quantifier=how_many}
word WHADV where {asks=place}
word WHADV when {asks=time role=time}
word WHADV why {asks=reason role=reason}
word WHADV how {asks=manner}
word REL that, which {stands_for}
word REL who, whom {stands_for=animate|organization}
word WHERE where {means=at implicit}
word WHOSE whose

# Numbers
word NUM zero {value=0 means=0}
word NUM one {value=1 means=1}
word NUM two {value=2 means=2}
word NUM three {value=3 means=3}
word NUM four {value=4 means=4}
word NUM five {value=5 means=5}
word NUM six {value=6 means=6}
word NUM seven {value=7 means=7}
word NUM eight {value=8 means=8}
word NUM nine {value=9 means=9}
word NUM ten {value=10 means=10}
word NUM eleven {value=11 means=11}
word NUM twelve, a dozen {value=12 means=12}
word NUM thirteen {value=13 means=13}
word NUM fourteen {value=14 means=14}
word NUM fifteen {value=15 means=15}
word NUM sixteen {value=16 means=16}
word NUM seventeen {value=17 means=17}
word NUM eighteen {value=18 means=18}
word NUM nineteen {value=19 means=19}
word NUM twenty {value=20 means=20}
word NUM thirty {value=30 means=30}
word NUM forty {value=40 means=40}
word NUM fifty {value=50 means=50}
word NUM sixty {value=60 means=60}
word NUM seventy {value=70 means=70}
word NUM eighty {value=80 means=80}
word NUM ninety {value=90 means=90}
word NUM [a] hundred {value=100 means=100}
word NUM [a] thousand {value=1000 means=1000}
word NUM [a] million {value=1000000 means=1000000}
word BOUND at least {bound=at_least}
word BOUND at most, no more than {bound=at_most}
word BOUND more than {bound=more_than}
word BOUND fewer than, less than {bound=fewer_than}
word BOUND exactly, only, just, about, around, almost, nearly, roughly, approximately {bound=exactly also_open}
word UNIT|N %, °, mm, cm, km, kg, lb, ml, nm, n·m, kpa, mpa, psi, rpm, kw {kind=measure}
word UNIT step, pace, square, cell, space, place, position, tile, row, column, degree, time, percent
word UNIT metre, meter, centimetre, centimeter, inch, foot, yard, mile, second, minute, hour, day
word ADJ first {ordinal=1}
word ADJ second {ordinal=2}
word ADJ third {ordinal=3}
word ADJ fourth {ordinal=4}
word ADJ fifth {ordinal=5}
word ADJ sixth {ordinal=6}
word ADJ seventh {ordinal=7}
word ADJ eighth {ordinal=8}
word ADJ ninth {ordinal=9}
word ADJ tenth {ordinal=10}

# Conjunctions
word CONJ and, &, as well as {means=and plain_verb=4}
word CONJ plus {means=and plain_verb=4 operation=+}
word CONJ but {plain_verb=2}
word CONJ or {means=or}
word CONJ nor {means=or denies}
word CONJ so {cost=6}
word THEN then, after that, following that, afterwards, next {means=and also_open}
word SUB provided {role=condition cost=4 also_open}
word SUB if, unless, provided that, in case {role=condition}
word SUB when, whenever, while, before, after, until, till, since, once, as soon as {role=time}
word SUB because, so that {role=reason}
word SUB although, though {role=concession}
word SUB wherever, everywhere, anywhere {role=place}
word SUB as {role=manner cost=6}
word COMP that, if, whether
word EXCEPT except, except for, apart from, other than, excluding, but, but not
word TO to, in order to, so as to {means=to role=purpose}

# Auxiliaries
word BE be {means=be form=base}
word BE is, 's, s {means=be tense=present agrees=singular}
word BE are, 're {means=be tense=present agrees=plural}
word BE am, 'm {means=be tense=present}
word BE was {means=be tense=past agrees=singular}
word BE were {means=be tense=past agrees=plural}
word BE been {means=be form=participle}
word BE being {means=be form=ing}
word HAVE have {form=base}
word HAVE have, 've {tense=present agrees=plural}
word HAVE has {tense=present agrees=singular}
word HAVE 's {tense=present cost=6}
word HAVE had {tense=past}
word HAVE 'd {tense=past cost=4}
word HAVE having {form=ing}
word MODAL do, does {tense=present}
word MODAL did {tense=past}
word MODAL can, ca, could {modal=can}
word MODAL will, wo, 'll, would, 'd, shall {modal=will}
word MODAL may, might {modal=may}
word MODAL must {modal=must}
word MODAL should, ought to {modal=should}
word N can, will {cost=4}
word NOT not, n't, nt
word NOT no {cost=30 loose}
word URGE let's, let us, lets, why don't (you|we), why not, (is it|would it be) possible [for you] to

# What is said around a clause
word FILLER please, pls, plz, kindly, um, uh, er, erm, ehm, hmm
word INTJ hello, hi, hey, good (morning|afternoon|evening) {social=greeting}
word INTJ morning {social=greeting cost=12 also_open}
word INTJ thanks, thx, thanks a lot, thank you [very much], thank you so much {social=thanks}
word INTJ sorry, excuse me, pardon me {social=apology}
word INTJ goodbye, bye, good night {social=farewell}
word INTJ ok, okay, alright, all right, oh, yes, yeah {social=assent}
word INTJ no {social=dissent cost=8}
word INTJ well, listen, dear {social=attention also_open cost=3}
word INTJ or not {social=attention cost=2}
word INTJ if you (can|could|like), if possible, if you don't mind, (will|would|can|could) you {social=attention cost=14}
word N robot, assistant, buddy, mate, sir, madam {addressee cost=8}

# Degree
word DEGREE very, really, quite, rather, so, pretty, fairly, slightly, much {also_open}
word DEGREE too, (far|way|much) too, a (bit|little) too {degree=excessive also_open}
word DEGREE more {degree=comparative}
word DEGREE most {degree=superlative}
word DEGREE less {degree=comparative reversed}
word DEGREE least {degree=superlative reversed}
word DEGREE as {degree=equative}
word GOVERNED than, as {compares}
word GOVERNED of, with

# Adverbs
word ADV never {negative}
word ADV here, there {role=place group=place|whither cost=1}
word ADV somewhere, anywhere, everywhere, upstairs, downstairs, indoors, outdoors {role=place group=place|whither}
word ADV inside {role=place group=place|whither cost=4 inward}
word ADV outside, nearby, above, below {role=place group=place|whither cost=4}
word ADV home {role=place group=place|whither cost=2}
word ADV forward, forwards, ahead, straight ahead, straight on {means=forward step=0,1 role=direction group=direction}
word ADV back, backward, backwards {means=backward step=0,-1 role=direction group=direction}
word ADV left, leftwards {means=left step=-1,0 role=direction group=direction}
word ADV right, rightwards {means=right step=1,0 role=direction group=direction}
word ADV north {step=0,1 role=direction group=direction}
word ADV south {step=0,-1 role=direction group=direction}
word ADV east {step=1,0 role=direction group=direction}
word ADV west {step=-1,0 role=direction group=direction}
word ADV away, aside, clockwise, anticlockwise, counterclockwise, closer, nearer {role=direction group=direction}
word ADV up {step=0,1 role=direction group=direction cost=5}
word ADV down {step=0,-1 role=direction group=direction cost=5}
word ADV around, round, over, out, along {role=direction group=direction cost=5}
word ADV in {role=direction group=direction cost=5 inward}
word ADV yesterday, earlier, previously, recently, last (night|week|month|year) {role=time tense=past}
word ADV tomorrow, soon, next (week|month|year) {role=time tense=future}
word ADV now, right now, right away, at once, today, tonight, later, this (morning|afternoon|evening) {role=time}
word ADV always, already, still, again, ever, yet, once, twice, often, currently {role=time}
word ADV then, first, next, finally {role=time cost=3}
word ADV a [little] bit, a little, a lot, a step, all the way, much, more, very much {role=extent}
word ADV also, too, just, only, maybe, perhaps, really, possibly, actually, as well, directly {role=comment}
word ADV fast, straight, together, well, instead

# Regions: the noun names a part of space, by itself or with "of".
word N left, left (hand|side), left hand side, left-hand side {means=left region=left end_of=-rightness step=-1,0 kind=place}
word N right, right (hand|side), right hand side, right-hand side {means=right region=right end_of=rightness step=1,0 kind=place}
word N front {region=front end_of=-distance step=0,1 kind=place}
word N back, rear {region=back end_of=distance step=0,-1 kind=place}
word N top {region=top end_of=altitude step=0,1 kind=place}
word N bottom {region=bottom end_of=-altitude step=0,-1 kind=place}
word N side, end, edge, corner, centre, center, middle {region kind=place}

# Adjectives with the same attribute exclude each other. One with a scale compares things by a measure.
word ADJ red, green, blue, yellow, orange, white, black, brown, pink, purple, violet, cyan, magenta {attribute=colour|color}
word ADJ beige, turquoise, golden, silver {attribute=colour|color}
word ADJ gray, grey {means=gray attribute=colour|color}
word ADJ open {attribute=openness opposite=closed}
word ADJ closed, shut {means=closed attribute=openness opposite=open}
word ADJ locked {attribute=lock opposite=unlocked}
word ADJ unlocked {attribute=lock opposite=locked}
word ADJ clean {attribute=cleanliness opposite=dirty}
word ADJ dirty {attribute=cleanliness opposite=clean}
word ADJ empty {attribute=fullness clear}
word ADJ full {attribute=fullness takes=of}
word ADJ wet, dry {attribute=wetness}
word PREDICATIVE on {attribute=power opposite=off}
word PREDICATIVE off {attribute=power opposite=on}
word PREDICATIVE mine, ours {owner=speaker}
word PREDICATIVE yours {owner=hearer}
word ADJ big, large, huge {means=big scale=size attribute=size}
word ADJ small, little, tiny {means=small scale=size falling attribute=size}
word ADJ tall {scale=height attribute=height}
word ADJ short {scale=height falling attribute=height}
word ADJ wide, broad, thick {means=wide scale=width attribute=width}
word ADJ narrow, thin {means=narrow scale=width falling attribute=width}
word ADJ long {scale=length}
word ADJ heavy {scale=weight attribute=weight}
word ADJ light {scale=weight falling cost=3}
word ADJ hot, warm {scale=temperature attribute=temperature}
word ADJ cold, cool {scale=temperature falling attribute=temperature}
word ADJ old {scale=age attribute=age}
word ADJ new, young {scale=age falling attribute=age}
word ADJ expensive {scale=price attribute=price}
word ADJ cheap {scale=price falling attribute=price}
word ADJ bright {scale=brightness attribute=brightness}
word ADJ dim {scale=brightness falling attribute=brightness}
word ADJ high, upper, top {scale=altitude}
word ADJ low, bottom {scale=altitude falling}
word ADJ topmost, top most, uppermost {scale=altitude degree=superlative}
word ADJ left, left-hand {means=left scale=rightness falling}
word ADJ right, right-hand {means=right scale=rightness}
word ADJ leftmost, left most, left-most {scale=rightness falling degree=superlative}
word ADJ rightmost, right most, right-most {scale=rightness degree=superlative}
word ADJ near, nearby {scale=distance falling cost=8}
word ADJ close {scale=distance falling cost=8}
word ADJ far, distant {scale=distance}
word ADJ nearest, closest {scale=distance falling degree=superlative}
word ADJ furthest, farthest {scale=distance degree=superlative}
word ADJ other {other}
word ADJ only, same, whole, entire, own {idle}
word ADJ afraid, proud, aware, capable, fond, tired {takes=of}
word ADJ happy, angry, familiar, compatible {takes=with}

# Nouns for a portion or a package: "the beer cans" and "a piece of cake" stand for what they hold.
word N pack, packet, piece, slice, pile, pair, bunch, stack, set, roll, bar, carton, tin {portion}
word ADJ down, up {also_open cost=20}

# Nouns that stand for many things at once.
word N furniture, equipment, cutlery, clothing, laundry, luggage, stuff, people {plural}

# Everyday words that WordNet 3.0 lacks.
word N nightstand, bedstand, sidetable, countertop, worktop, bookstand, beanbag {kind=furniture}
word N smartphone, router, charger, smartwatch, dehumidifier, humidifier, airfryer, wifi, chromebook, media player {kind=device}
word N livingroom, diningroom, ensuite, mudroom {kind=room}

# Nouns that name a link between things, or a property of one.
word N support, supporter {relation=on cost=4}
word N colour, color {attribute=colour|color}
word ADJ single, lone, solitary, isolated {solitary}
word ADJ clear, exposed, free, vacant {clear}

# Words of written prose.
word DET such a, such an, quite a, half a, plenty of, a number of, whatever {quantifier=a cost=2}
word DET|ALONE most, such {quantifier=a cost=8}
word DET|ALONE fewer, less {quantifier=a cost=8 superlative=fewest}
word PRON ourselves {refers=speaker kind=person}
word PRON yourselves {refers=hearer kind=person}
word BE m {means=be tense=present cost=8}
word HAVE ve {tense=present agrees=plural}
word SUB whereas, even though, even if, whether or not {role=concession}
word SUB now that {role=reason}
word SUB as long as, so long as, only if, providing that, on condition that {role=condition}
word SUB as if, as though {role=manner}
word CONJ and so, and yet, but yet {means=and cost=4}
word ADJ ok, okay, alright {cost=6}
word ADJ else {other}
word BE re {means=be tense=present agrees=plural cost=8}
word CONJ yet {means=but cost=8}
word CONJ / {means=or cost=4}
word NUM [a] billion {value=1000000000 means=1000000000}
word N $, £, € {kind=money}
word UNIT week, month, year {cost=4}
word ADV ago, no longer, so far, at first, (last|next|this|every) (day|time|weekend|morning|summer|winter) {role=time cost=2}
word ADV [last|next|this] (monday|tuesday|wednesday|thursday|friday|saturday|sunday) {role=time cost=14}
word ADV however, therefore, though, of course, in fact, for example, at all, at least, by the way, not only {role=comment cost=4}
