# Verb classes. A case is: role, mark, the positions and prepositions that flag it, and <the kinds that may fill it>.
#   !  compulsory     +  preferred     ^  preferred, and outranks reference     ?  unlikely     no mark: possible
# Expected cases are listed in their usual order in a sentence, since the last of them matters to the desk.
format 1

class verb =
    agent SUBJECT,
    time? @time <time|event|occasion>,
    time? for <time>,
    place? @place <physical>,
    beneficiary? for <animate|organization>,
    purpose? for,
    companion? with|without <animate>,
    instrument? with|without|using <tool|device|vehicle>,
    manner? with|without|in <abstract>,
    manner? like|as|by|through|using,
    reason? because_of|due_to|despite|in_spite_of|according_to|instead_of|on_behalf_of
class acting : verb = theme! OBJECT
class behaving : verb = theme+ OBJECT
class happening : verb
# "The lid locks". A command has no subject, and so cannot be one of these.
class undergoing : verb = theme! SUBJECT, -agent, level to

# For verbs that only WordNet or a world knows, by the complement they show.
class any_none : happening
class any_object : acting
class any_double : verb = recipient+ INDIRECT|to, theme! OBJECT
class any_adjective : verb = attribute! ATTRIBUTE
class any_object_adjective : verb = theme! OBJECT, attribute! ATTRIBUTE
class any_clause : verb = content! CLAUSE
class any_infinitive : verb = content! INFINITIVE
class any_object_infinitive : verb = theme! OBJECT, content! INFINITIVE
class any_gerund : verb = content! GERUND

# Being
class stating : verb {state}
class located : stating {copula} = theme SUBJECT, -agent, place! @place|@path|with|from|for|of|like|about|without|than|as
class described : stating {copula} = theme SUBJECT, -agent, attribute! ATTRIBUTE
class identical : stating {copula} = theme SUBJECT, -agent, identity! OBJECT
class existing : stating {copula existential} = subject! EXPLETIVE, theme! OBJECT, place^ @place, -agent
class posture : verb {copula} = theme SUBJECT, -agent, place+ @place
class situated : verb {copula} = theme! OBJECT, place! @place
class seeming : stating {copula} = theme SUBJECT, -agent, attribute! ATTRIBUTE|like
class becoming : verb = attribute! ATTRIBUTE
class relating : stating = theme! OBJECT
class covering : verb = theme! OBJECT

# Going
class going : verb {moves} =
    source+ @source, path+ @path, goal+ @goal|@place|until <physical|event>, direction+ @direction, extent? by <measure>,
    instrument? by|with <vehicle>, -place
class arriving : verb {moves} = source+ @source, goal+ at|in|to <physical|event>
class reaching : verb {moves} = goal! OBJECT, source^ @source, path+ @path
class leaving : verb {moves} = source+ OBJECT|from <place>, path+ @path, goal+ for|to <place>
class crossing : verb {moves} = path! OBJECT, goal+ @goal
class turning : verb = direction+ @direction|@goal, extent+ by|of|through <measure>
class pursuing : verb {moves} = theme! OBJECT, source+ @source, path+ @path, goal+ @goal, direction? @direction
class staying : verb = place+ @place <physical>, purpose+ for

# Moving things
class putting : verb {moves act=put} = theme! OBJECT, source? @source, direction? @direction, goal! @place|@goal|@path|@direction <physical|measure>, -place
class dropping : verb {moves act=release} = theme! OBJECT, source? @source, goal^ @place|@goal <physical>, -place
class stacking : dropping {act=stack} = goal+ @place|@goal <physical>
class shifting : verb {moves shifts act=put} =
    theme! OBJECT, source^ @source, path+ @path, direction+ @direction, extent? by <measure>,
    goal+ @goal|@place <physical>, -place
class bringing : verb {moves shifts act=put} =
    theme! OBJECT, source^ @source, beneficiary+ for <animate>, path? @path,
    goal+ INDIRECT <animate>, goal+ @goal|@place <physical>
class taking : verb {moves act=grasp} =
    theme! OBJECT, source^ @source, beneficiary+ for <animate>, companion+ with <person>, path? @path,
    goal+ @goal|@whither <physical>, goal? @place <physical>
class fetching : verb {moves act=grasp} =
    theme! OBJECT, source^ @source, beneficiary+ INDIRECT|for <animate>, goal+ @goal <physical>
class grasping : verb {act=grasp} = theme! OBJECT, source^ @source, instrument+ with|using <tool|body_part>, grip? by
class lifting : grasping = instrument with|using <physical>, goal+ @goal <physical>
class removing : verb {act=grasp} = theme! OBJECT, source^ @source, instrument+ with|using <tool|device>
class giving : verb {moves} = theme! OBJECT, source^ @source, recipient! INDIRECT|to <animate|organization>
class sending : verb {moves} = theme! OBJECT, source+ @source, recipient+ INDIRECT <animate|organization>, recipient+ @goal
class pouring : verb = theme! OBJECT, source^ @source, goal+ @goal|@place <physical>, -place
class filling : verb = theme! OBJECT, content+ with
class joining : verb = theme+ OBJECT, goal+ to|into|onto, instrument with|using <physical>
class mixing : verb = theme! OBJECT, addition+ with|into|to, site+ in <container>
class keeping : verb = theme! OBJECT, site+ @place <physical>, -place
class leaving_as : verb = theme! OBJECT, attribute! ATTRIBUTE

# Looking and finding
class finding : verb = theme! OBJECT, beneficiary+ INDIRECT|for <animate>, place^ @place <physical>
class seeking : verb = theme! for, place^ @place <physical>, -purpose, -beneficiary
class searching : verb = ground! OBJECT, theme^ for, -purpose, -beneficiary
class gazing : verb = goal+ at|@goal|@place|@path|@direction <physical>, -place
class perceiving : stating = theme! OBJECT|CLAUSE, instrument with|through|using <optical>
class watching : verb = theme! OBJECT, companion+ with <animate>, instrument with|through|using <optical>
class inspecting : verb {enquires} = theme! OBJECT|CLAUSE, sought^ for, instrument+ with|using <tool|optical>, -purpose
class attending : verb = theme+ to|at

# Changing things
class operating : verb = theme! OBJECT <device>, instrument? with|using <device>
class opening : verb {closure} = theme! OBJECT, instrument+ with|using <tool|key>
class adjusting : verb = theme! OBJECT, extent+ by <measure>, level+ to
class cleaning : verb = theme! OBJECT, site+ in <container|fixture>, instrument+ with|using <tool|device|substance|fabric>
class cutting : verb = theme! OBJECT, result+ into, instrument+ with|using <tool|device>
class striking : verb = theme! OBJECT, instrument+ with|using <tool|device|body_part>
class mending : verb = theme! OBJECT, instrument+ with|using <tool|device|substance>
class fastening : verb = theme! OBJECT, goal+ to|onto, instrument with|using <physical>
class replacing : verb = theme! OBJECT, substitute+ with|by|for
class making : verb {creates act=build} = theme! OBJECT, material+ from, beneficiary+ INDIRECT|for <animate>, site? @place <physical>, -place
class cooking : verb = theme! OBJECT, site+ in|on <device|container>, beneficiary+ INDIRECT|for <animate>
class consuming : verb = theme+ OBJECT, source+ @source, companion+ with <person>, instrument+ with|using <tool>
class using : verb = theme! OBJECT, function+ for|as
class wearing : acting

# Dealing and saying
class buying : verb {creates} = theme! OBJECT, source+ from|at, price+ for|with <money>, beneficiary+ INDIRECT|for <animate|organization>
class selling : verb = theme! OBJECT, price+ for|at <money|measure>, recipient+ INDIRECT|to
class paying : verb = theme+ OBJECT, recipient+ INDIRECT|to, goods+ for
class receiving : verb = theme! OBJECT, source+ @source
class providing : verb = theme! OBJECT, supply+ with, recipient+ to|for
class protecting : verb = theme! OBJECT, threat+ from|against
class comparing : verb = theme! OBJECT, standard+ with|to
class discussing : verb = theme! OBJECT
class saying : verb = content+ OBJECT|CLAUSE, hearer+ to <animate|organization>
class telling : verb {enquires} = hearer+ INDIRECT <animate>, content! OBJECT|CLAUSE|about
class ordering : verb {wish} = theme! OBJECT <animate>, content! INFINITIVE
class showing : verb = theme! OBJECT|CLAUSE, recipient+ INDIRECT|to
class talking : verb = hearer+ to|with, topic+ about|of|on
class writing : verb {creates} = theme+ OBJECT, topic+ about, instrument+ with|using <tool>, recipient+ INDIRECT|to
class naming : verb {names} = theme! INDIRECT, name! OBJECT
class thinking : stating = content+ OBJECT|CLAUSE|about|of
class wanting : stating {wish} = theme! OBJECT, source+ @source
class wishing : stating {wish} = theme OBJECT, content! INFINITIVE
class liking : stating = theme! OBJECT|GERUND
class aspect : verb = content! INFINITIVE|GERUND
class helping : verb = theme OBJECT, content! BARE|INFINITIVE|with
