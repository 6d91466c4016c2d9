# Cues: words that the logical form looks up, and that only the tentative rules of the grammar can use.
# The notation is that of `word`. docs/lexicon.md has the categories.
format 1

# What may be passed over in a command or a question.
cue IDLE now, immediately {present}
cue IDLE right now, right away, at once, straight away, for (me|us), for now, for a (moment|while|bit|sec)
cue IDLE also, too, as well {adds}
cue IDLE only, just, first, finally {commanding}
cue IDLE though, possibly, perhaps, again, quickly, simply, really, actually, currently, at the moment, at present
cue IDLE worth, still, already, exactly, yet, ever, so far, altogether, in (all|total), overall, today {asking}
cue IDLE completely, fully, entirely, then, go ahead and, be sure to, do me a (favor|favour) and
cue IDLE if you (would|will|please|can|could), thanks, thank you, when you (can|get a chance)
cue IDLE when you (get|have) a (sec|second|moment|minute), when you have a chance, sorry to (bother|trouble) you [but]
cue IDLE (hey|hi|ok|okay|hello) (google|computer|assistant|robot|there), alexa, siri, jarvis
cue IDLE do you know, i wonder, i (want|need) to know, i (would|'d) like to know, what can you tell me about {asking}
cue IDLE (answer|reply) [with] [just] (yes or no|true or false), yes or no, true or false {asking}
cue URGE [it is|it's] time to, how about you, i (would|'d) like to, i (want|need) to
cue DENIAL [there is|there's] no need to
cue ENSURE make (sure|certain), ensure, see to it, be sure, see

# What comes before this is a reason for the command after it.
cue THEREFORE so
# The place after these words is the speaker's, whatever the world says.
cue PRESENCE (i|we) (am|'m|are|'re) [down|up|out|over|here] (in|at)

# These may stand before the name of a scene or a script, and after it.
cue HERALD it's time for, it is time for, time for, it's, it is, set [the], set [the] scene to, (run|start|activate) the, we're, i'm
cue OCCASION time, scene, script, routine, mode

# Taking back what was said.
cue REPAIR no, i (mean|meant), sorry, actually, rather, or rather, wait, (hang|hold) on, oops, correction, make (that|it), instead
cue RETRACT forget (it|that), forget about (it|that), never mind, nevermind, cancel, cancel (that|it), scratch that
cue RETRACT (don't|do not), (don't|do not) (bother|do that|do it), ignore (that|me), disregard that, [i was] just (kidding|joking)
cue RETRACT i take (that|it) back, stop, abort, not (now|yet), no need, maybe not, better not
cue RETRACT i changed my mind, on second (thought|thoughts), leave it, belay that

# Joining a command to a condition before it.
cue BRANCH otherwise, else, or else, if not, if it (isn't|is not), failing that {branch=else}
cue BRANCH if so, if it is, if they are, if yes, in that case {branch=then}
# Some of a number of things, with no saying which.
cue PORTION most, many, few, a few, several, half, more, less, fewer, much
# Before a noun with a modifier, these mean all that fit: "any lamp that is on".
cue WHICHEVER anything, any, whichever, whatever
cue UNTOUCHED alone, untouched, as is, as it is, as they are, skip
# Taking hold of a thing says no more than the "put" that follows it.
cue HOLDING take, pick, grab, get, fetch, lift, remove, collect
cue CORRELATIVE neither {quantifier=no}
cue NEEDING (need|needs), could do with, (has|have|need|needs) to be
cue EXCEPT minus, not, and not, but not, save, save for, aside from, besides, with the exception of, rather than, instead of

# Values. `share` is a part of the attribute's range, in percent.
cue LEVEL max, maximum, full, highest, fullest, top, all the way, brightest, loudest, fastest {share=100}
cue LEVEL min, minimum, lowest, dimmest, quietest, slowest {share=0}
cue LEVEL half, halfway, half way {share=50}
cue LEVEL [a] quarter {share=25}
cue LEVEL three quarters {share=75}
cue LEVEL [a] third, low {share=33}
cue LEVEL two thirds, medium {share=66}
cue LEVEL high {share=100}
cue LEVEL candle light, candlelight {value=1900 unit=K}
cue LEVEL warm white, soft white {value=2700 unit=K}
cue LEVEL (cool|cold|neutral) white {value=4000 unit=K}
cue LEVEL daylight, day light {value=6500 unit=K}
cue LEVEL up, higher, more {direction=more}
cue LEVEL down, lower, less {direction=less}
cue LEVEL a [little|tiny] bit, a little, slightly, a (touch|tad|notch), some, somewhat {steps=1}
cue LEVEL a lot, much, way {steps=3}
cue LEVEL on or off, off or on, open or closed {state=toggle}
cue LEVEL base, dock, home, charger, (base|charging|docking) station, back home {state=returning}
cue LEVEL [the] next (track|song|tune|episode) {direction=more of=skipping}
cue LEVEL [the] (previous|last) (track|song|tune|episode), back (a|one) (track|song) {direction=less of=skipping}
cue PIECE track, song, tune, episode
cue LEVEL out, all the way off {state=off}
cue LEVEL back {state=returning}
cue LEVEL red, green, blue, yellow, orange, white, black, brown, pink, purple, violet, cyan, magenta, teal, indigo {colour}
cue LEVEL turquoise, gold, amber, lime, lavender, crimson, maroon, navy, aqua, coral, salmon, beige, gray, grey {colour}
cue LEVEL (light|dark) (blue|green), dark (red|orange), sky blue, hot pink {colour}
# These add nothing to the value before them: "a red setting".
cue GENERIC setting, level, value, light, mode

# Places, as seen from the speaker.
cue PLACE here, in here, (down|up|over) here, this (room|area|space), the room, my room, a room, room {place=here}
cue PLACE everywhere, all over, throughout, (every|each) (room|area), all [the] (rooms|areas) {place=all}
cue PLACE [the|my|our] [whole|entire] (house|home|flat|apartment|building) {place=all}
cue ADJ upstairs, downstairs
cue PLACE upstairs {place=above}
cue PLACE downstairs {place=below}

# The MEASURE cues, for units, are made from tables/units.toml.

# Times. Each TIMING word says what the words after it are.
cue TIMING wait, in, after, within {timing=after}
cue TIMING at, around, on, by {timing=at}
cue TIMING for {timing=for}
cue TIMING until, till {timing=until}
cue TIMING every, each {timing=every}
cue TIMING from now, later {timing=after follows}
cue FRACTION half a, half an {share=50}
cue FRACTION [a] quarter of (a|an) {share=25}
cue FRACTION a, an {share=100}
cue FRACTION a couple of {share=200}
cue CLOCK noon, midday {at=12:00}
cue CLOCK midnight {at=00:00}
cue CLOCK sunrise, dawn {at=sunrise}
cue CLOCK sunset, dusk {at=sunset}
cue CLOCKPART am, a.m, a.m., in the morning {half=am}
cue CLOCKPART pm, p.m, p.m., in the (afternoon|evening) {half=pm}
cue CLOCKPART at night {half=night}
cue DAYPART afternoon, afternoons, evening, evenings {half=pm}
cue DAYPART tonight, night, nights, nightly {half=night}
cue CLOCKPART o'clock, oclock
cue CLOCKPART half past {minutes=30}
cue CLOCKPART [a] quarter past {minutes=15}
cue CLOCKPART [a] quarter to {minutes=-15}
cue DAY overnight, next time, today, tonight, tomorrow, [the] day after tomorrow, later, soon, [this|the|next] weekend, next (week|month)
cue DAY [this|the|tomorrow] (morning|afternoon|evening|night), bedtime, day, weekday
cue DAY [this|next] (monday|tuesday|wednesday|thursday|friday|saturday|sunday) [morning|afternoon|evening|night]
cue DAY daily, nightly, hourly, weekly, always, weekdays, weekends, mornings, evenings, nights {repeats}
cue DAY mondays, tuesdays, wednesdays, thursdays, fridays, saturdays, sundays {repeats}
cue MONTH january, jan {value=1}
cue MONTH february, feb {value=2}
cue MONTH march, mar {value=3}
cue MONTH april, apr {value=4}
cue MONTH may {value=5}
cue MONTH june, jun {value=6}
cue MONTH july, jul {value=7}
cue MONTH august, aug {value=8}
cue MONTH september, sep, sept {value=9}
cue MONTH october, oct {value=10}
cue MONTH november, nov {value=11}
cue MONTH december, dec {value=12}

# The parts of a spoken number.
cue SIGN minus, negative
cue NEGATIVE below zero
cue POINT point, dot
cue HALF and a half

# Complaints, each with the verb that puts it right. Most are complaints only after "too".
cue COMPLAINT dark, gloomy, pitch (dark|black), (hard|difficult) to see {remedy=illuminate when_too=relight}
cue ADJ pitch (dark|black), (hard|difficult) to see
cue COMPLAINT dim {remedy=brighten if_too}
cue COMPLAINT bright {remedy=dim if_too}
cue COMPLAINT loud, noisy {remedy=quieten if_too}
cue COMPLAINT quiet {remedy=amplify if_too}
cue COMPLAINT cold, chilly {remedy=warm if_too}
cue COMPLAINT hot, warm {remedy=cool if_too}

# Prefixes that undo a verb: "disarm" from "arm".
cue UNDOING un, dis, de
cue DET some more, a [little] bit more, a little more, a [little] bit less, a little less {quantifier=a}
cue ADV in here, (down|up|over) here, all over {role=place}

# Questions.

# Verbs that ask for facts, and those that say no more than that two things have to do with each other.
cue LISTING list, show, name, tell, display, state, enumerate, print
cue LISTING give, find, get, identify, return, fetch, search, look {brings}
cue LISTING check, verify {checks brings}
cue LISTING count {counts}
cue LISTING describe {describes}
cue VAGUE work, stay, reside, dwell, belong, come, go, study, play, specialize, specialise, occur, appear, base, find, keep
cue VAGUE produce, yield, generate, serve, offer, sell, provide, feature, include, contain, carry, use, hold, house, employ, stock, take {with}
cue LASTING use, draw, consume, run, last, take, go, measure, stand, hold
cue LIGHT make, do, place, handle, complete, perform, run, pay, give
cue SENSING detect, sense, see, report, register
cue HAPPENING happen, occur, start, begin, take place, take, hold, make, come, date

# Nouns that wrap another, ask for its kinds, or stand for any thing; and words that sum up values.
cue WRAPPING name, list, title
cue KIND kind, type, sort, variety, category, class, subclass, subtype, species, breed
cue THING work, item, record, entry, place, spot, entity, individual, person, people
# The rows of a table, whatever they are.
cue ROW row, observation
cue FUNCTION number, count {operation=count}
cue FUNCTION total, sum, combined, overall, aggregate {operation=sum}
cue FUNCTION average, mean {operation=mean}
cue FUNCTION median {operation=median}
cue FUNCTION maximum, max {operation=most}
cue FUNCTION minimum, min {operation=least}
cue SUMMING on average {operation=mean}
cue EACH each
cue MOST [the] most, the (most|greatest|highest|largest|biggest|maximum) (number|amount) of {superlative=most}
cue MOST [the] (fewest|least), the (least|fewest|lowest|smallest|minimum) (number|amount) of {falling superlative=fewest}
cue MORE more {superlative=most}
cue MORE fewer, less {falling superlative=fewest}
cue FOREMOST top, maximum, max, greatest
cue FOREMOST bottom, minimum, min, least {falling}
cue EARLIEST first, earliest, soonest, longest ago
cue EARLIEST last, latest, most recently {falling}
cue ROUGH about, around, almost, nearly, roughly, approximately
cue SAME same
cue NEIGHBOURING neighbour, neighbor, adjoin, abut, surround, touch, border, adjacent, adjoining, neighbouring, neighboring, nearby, surrounding
cue EXCEPT other than
cue BOUND over, above, greater than, in excess of {bound=more_than}
cue BOUND under, below {bound=fewer_than}
cue BOUND up to, no more than, not more than {bound=at_most}
cue BOUND no (less|fewer) than, not less than {bound=at_least}

# What a preposition says of an amount or a date.
cue LIMIT of, at, for, with {is== of_size}
cue LIMIT in, on, from, during {is== of_time}
cue LIMIT over, above {is=> of_size}
cue LIMIT under, below {is=< of_size}
cue LIMIT after {is=> of_time}
cue LIMIT before, prior to {is=< of_time}
cue LIMIT since {is=>= of_time}
cue LIMIT until, by {is=<= of_time}
cue LIMIT between {is=between}
cue BETWEEN between
cue BEYOND more, higher, above, over, greater, later, older, better {is=>=}
cue BEYOND less, fewer, lower, below, under, earlier, younger {is=<=}

# Further scales of adjectives, nouns and verbs, beside those in words.lex.
cue SCALE good, great, fine, top, popular, rated {scale=merit}
cue SCALE bad, poor {scale=merit falling}
cue SCALE new, young {scale=origin}
cue SCALE old {scale=origin falling}
cue SCALE new, young, recent, late {scale=date}
cue SCALE old, early, first {scale=date falling}
cue SCALE few, fewest, fewer, least, less {scale=amount falling}
cue SCALE short {scale=length falling}
cue SCALE deep {scale=depth}
cue SCALE shallow {scale=depth falling}
cue SCALE sparse {scale=density falling}
cue SCALE fast, quick {scale=speed}
cue SCALE slow {scale=speed falling}
cue SCALE loud {scale=volume}
cue SCALE quiet, soft {scale=volume falling}
cue SCALE dark {scale=brightness falling}
cue SCALE light {scale=brightness}
cue SCALE pricey, costly, dear, how much, cost, charge {scale=price}
cue SCALE earn, pay, paid, make {scale=pay}
cue SCALE weigh {scale=weight}
cue SCALE last {scale=length}
cue SCALE people, person, inhabitant, resident, citizen {scale=population}

# In the names of properties: what is dropped from the front, what only pads, and what says when, where or how much.
cue COPULA is, are, was, has, have, had
cue PADDING current, number, num, no, count, of, the, value, amount, different, various, distinct, existing, available
cue DOER head, chair, host, lead, coach, captain, author, sponsor, guide, judge, pilot, mentor, tutor, cook
cue SUFFIX address, number, amount, figure, level, name, score, value, rate, size
cue OPPOSITE out of {of=in}
cue OPPOSITE off {of=on}
# What is "in" this has some of it, and what is "out of" it has none.
cue SUPPLY stock, supply, inventory
cue RATE per, a
cue WHEN date, year, month, time, day
cue WHEREABOUTS location, address, place, street, city, country
cue READING value, reading
# What a bare number says of a thing, if it has that: "the pupils under 12".
cue USUAL age
# Less of these is more on the scale: "the fastest time".
cue INVERSE time, lap, duration {scale=speed}
# Adjectives that may say only how great a number is: "the largest tip".
cue MAGNITUDE large, big, great, high, small, low
cue SYNONYM town, village {of=city|municipality|settlement}
cue SYNONYM peak, mount, summit {of=mountain}
cue SYNONYM star, act, appear, play, perform {of=actor|cast|performer}
cue SYNONYM make, build, produce {of=manufacturer|maker|brand}
cue SYNONYM sell, supply {of=vendor|seller|supplier}
cue SYNONYM spot {of=point}
cue SYNONYM staff, worker, people {of=employee|person}

cue THAN than
cue FOLLOWING and, [and] (what|how) about, same for
cue META what did you [just] do, what have you [just] done, what was that, what just happened {social=deeds}
cue META describe [the] (scene|world), what (do|can) you see, look around, what is (here|there) {social=scene}
cue META (put|change|switch|turn|set) (it|that|them) back, undo [that|it], take that back {social=reversal}
cue META what can you do, help, help me, what can i (say|ask), what do you know {social=abilities}

# Tables, texts and arithmetic.
cue WHETHER is it (true|the case) that
cue ONLY only {quantifier=a}
cue SORTING (sorted|ordered|ranked|arranged) (by|on), in order of, in the order of
cue SORTING [sorted|ordered|ranked] in (ascending|increasing|alphabetical|alphabetic) order (of|by)
cue SORTING [sorted|ordered|ranked] in (descending|decreasing|reverse alphabetical) order (of|by) {falling}
cue DIRECTION [sorted|ordered] in (ascending|increasing|alphabetical|alphabetic) order, ascending, alphabetically
cue DIRECTION from (low|lowest|least|smallest) to (high|highest|most|largest)
cue DIRECTION [sorted|ordered] in (descending|decreasing|reverse alphabetical) order, descending {falling}
cue DIRECTION from (high|highest|most|largest) to (low|lowest|least|smallest) {falling}
cue CUT the first
cue P minus {operation=-}
cue P multiplied by {operation=*}
cue P divided by {operation=/}
cue P as a (percentage|percent|share) of {operation=%}
cue P with it as {by_role}
cue P (right|immediately|just|directly) after {next=after}
cue P (right|immediately|just|directly) before {next=before}
cue SHARE percentage, percent, share {operation=%}
cue SHARE fraction, proportion, ratio {operation=/}
cue COMPARING more than, greater than, later than {is=>}
cue COMPARING less than, fewer than, earlier than {is=<}
cue COMPARING at most, no more than, no later than, on or before {is=<=}
cue COMPARING at least, no less than, no earlier than, on or after {is=>=}
cue COMPARING equal to {is==}
cue SPELLING contain, include {match=contains}
cue SPELLING begin, start {match=begins}
cue SPELLING end {match=ends}
cue DATEFIELD year, month, day
cue COMMON common, frequent, popular
cue COMMON rare {falling}
cue AMONG among, amongst

# Letters that are spelt otherwise in America.
cue VARIANT our {of=or}
cue VARIANT tre {of=ter}
cue VARIANT bre {of=ber}
cue VARIANT isation {of=ization}
cue VARIANT ogue {of=og}
cue VARIANT ence {of=ense}
cue VARIANT amme {of=am}
cue VARIANT yre {of=ire}
cue VARIANT rey {of=ray}
