# Verbs: one line for each sense, commonest first. A second word is a particle. Classes are in classes.lex.
format 1

# Being and having
verb be : described
verb be : identical
verb be : located
verb be : existing
verb be : stating = theme SUBJECT, -agent, attribute ATTRIBUTE, content! CLAUSE|INFINITIVE
verb sit, stand, lie, rest, hang, remain, live, lean, belong, exist : posture
verb locate, situate : situated
verb seem, appear, look, feel, sound, smell, taste : seeming
verb become, get, go, grow, stay, remain : becoming
verb have : relating {relation=with}
verb contain, house : relating {relation=in converse}
verb support, bear, hold up : relating {relation=on converse}
verb own, possess : relating {relation=owned_by converse}
verb resemble, lack, equal, match, fit, suit, cost, weigh, mean, require, involve, concern, surround, face : relating
verb belong : stating {relation=owned_by} = theme! to
verb consist : stating {relation=part_of converse} = theme! of
verb depend, rely : stating = theme! on
verb include, exclude, omit, list, count, mention, describe, study, review, consider, plan : covering
verb accept, avoid, admire, ignore, visit, meet, greet, thank, answer, approve, reject, support, win, miss : covering

# Going
verb move : going {act=put}
verb go, come, walk, run, drive, travel, head, proceed, return, advance, navigate, hurry, rush, race : going
verb fly, swim, ride, climb, crawl, jump, step, roll, slide, fall, wander, march, sail, flow, get, continue : going
verb go (back|away|out|up|down|over), come (back|in|over), move (back|away|over|on), get (out|up|back) : going
verb go, come : verb {wraps} = content! BARE
verb arrive, land : arriving
verb reach, enter, approach, join : reaching
verb enter : going
verb leave, exit, depart, escape : leaving
verb cross, pass, climb, traverse : crossing
verb turn, rotate, spin, veer, turn (around|round) : turning
verb follow, chase, accompany, escort, guide, lead, track, walk, drive, race, march : pursuing
verb stay, wait, stop, sleep, work, play, sit down, stand up, lie down, park : staying
verb happen, occur, die, laugh, cry, smile, rain, shine, ring, sing, dance, pause, wake up, break, open, close : happening
verb come out, start, begin, end, finish, fail, succeed, change, rise, grow, burn, leak, operate, shut : happening

# Moving things
verb put, stow, stash, chuck, pop, place, set, position, lay, insert, stick, put back, place back : putting
verb put in, stand, prop : putting
verb drop : dropping {act=drop} = theme+ OBJECT
verb release, leave, hang, deposit, install, mount, load, pack, plant, park, throw, toss, dump, hide : dropping
verb put away, throw (away|out) : dropping {act=rid}
verb get rid, dispose : verb {act=rid} = theme! of
verb put (down|back), set down, lay down, place down, drop (off|down), hang up : dropping
verb let go : dropping = theme+ OBJECT|of
verb stack, pile, stack up, pile up, arrange : stacking
verb move, shift, push, pull, drag, slide, roll, transfer, relocate, kick, rotate, turn, lower, move back : shifting
verb bring, carry, deliver, transport, return, haul, bring (back|over|in|up|down|out), take back : bringing
verb take, take (away|out) : taking
verb get, fetch, retrieve, collect, gather, get back : fetching
verb grab : fetching = instrument+ with|using <tool|body_part>
verb grasp, catch, pick, pick up, seize, grip, snatch, clutch, take up, pick out : grasping
verb hold : grasping {relation=held_by converse}
verb lift, raise, hoist, lift up : lifting
verb remove, extract, unload, withdraw, steal, erase, delete, separate, unplug : removing
verb disconnect, detach : removing = theme+ OBJECT
verb take (off|down), pull (out|off), get out, clear away : removing
verb give, hand, pass, lend, offer, serve, award, give back, hand over : giving
verb send, mail, post, ship, forward, submit : sending
verb pour, spill, spread, spray, sprinkle, drain : pouring
verb empty : pouring {act=clear}
verb fill, refill, load, cover, stuff, decorate, equip, wrap, top, fill up : filling
verb connect, attach, link, plug, plug in, hook up : joining
verb mix, combine, blend, stir, add, merge : mixing
verb keep, store, save, hold, maintain : keeping
verb keep : verb = theme! OBJECT, distance! from|away_from|out_of|off
verb keep, leave, make, paint, get, find, set : leaving_as

# Looking and finding
verb find, locate, identify, choose, select : finding {act=find}
verb discover, spot, seek, lose, detect, forget : finding
verb search, look, hunt, check, look around, search around : seeking
verb search, scan, explore : searching
verb look, gaze, stare, glance, point, aim, peer, search, check, look (up|down|around) : gazing
verb look up, find out, figure out : covering = theme! OBJECT|CLAUSE
verb look : verb = theme! after
verb see, notice, hear, feel, smell, recognize, recognise, sense : perceiving
verb watch, observe, monitor, view, film, photograph : watching
verb check, inspect, examine, control, test, verify, measure, check out, confirm : inspecting
verb listen, reply, respond, react, refer : attending

# Changing things
verb switch (on|off), turn (on|off), put (on|out), power (on|off|up|down), shut (off|down), start up : operating
verb activate, deactivate, start, stop, restart, reboot, enable, disable, mute, charge, toggle, reset, run : operating
verb operate : behaving = patient+ on, instrument with|using <physical>
verb open, open up : opening {opens}
verb close, shut, lock, unlock, unscrew, seal, draw : opening
verb set, adjust, dim, brighten, increase, decrease, reduce, raise, lower, turn (up|down), change, switch, tune : adjusting
verb wash, clean, wipe, rinse, dry, scrub, sweep, mop, dust, polish, vacuum, brush, water, paint, iron : cleaning
verb clean (off|out), clear, clear (off|out), uncover : cleaning {act=clear}
verb clean up, wash up, wipe (off|down), tidy, tidy up : cleaning
verb cut, chop, slice, peel, carve, tear, split, divide, trim, grind, drill, dig, fold, cut (up|off) : cutting
verb hit, strike, break, smash, crush, press, tap, knock, beat, kill, shoot, destroy, shake, squeeze : striking
verb swap, exchange, interchange : verb {act=swap} = theme! OBJECT, goal^ with|for <physical>
verb touch : striking {act=touch}
verb fix, repair, mend, service, light, heat, warm, cool, freeze, burn, warm up, heat up, lubricate : mending
verb label, mark, tag : mending
verb fasten, tighten, loosen, secure, tie, bolt, screw, glue, nail, clamp, weld, assemble : fastening
verb torque, apply : fastening
verb replace, swap, exchange, substitute, change : replacing
verb make, build, create, construct, prepare, bake, brew, produce, design, form, print, draw, set up : making
verb cook, boil, fry, roast, toast, grill : cooking
verb eat, drink, taste, swallow, consume : consuming
verb use, apply, employ : using
verb wear, put on, try on : wearing
verb feed, power, supply, drive, serve : providing
verb do : acting {pro_verb}
verb lock, unlock, shut, increase, decrease, dim, brighten, change, load, wear, loosen, tighten, flash, charge : undergoing
verb switch (on|off), turn (on|off), shut (down|off) : undergoing
verb expect, name, allow, back up, flash, let (in|out) : acting
verb cool, dry, freeze, burn, cool (down|off), warm up, heat up, come on, go off, log (in|out|on|off) : verb
verb perform, finish, complete, play, try, cancel, wake, wake up, call, phone, time, ride, fly : acting
verb run up : verb = theme! OBJECT <information|money>

# Dealing and saying
verb buy, purchase, order, rent, book, reserve, hire : buying
verb sell, lease : selling
verb pay, owe : paying
verb receive, borrow, obtain, learn, inherit, earn, copy, download : receiving
verb provide, present : providing
verb protect, defend, guard, prevent, rescue, shield : protecting
verb compare, contrast, align, share : comparing
verb discuss, debate, analyse, analyze : discussing
verb say, explain, announce, report, suggest, state, claim, admit, repeat : saying
verb tell, ask, remind, inform, warn, teach : telling
verb tell, ask, order, command, instruct, remind : ordering
verb show, display, read : showing
verb talk, speak, chat, argue, agree, complain : talking
verb write, type, record, note, sign, write down : writing
verb call, name, label : naming
verb know, believe, understand, remember, forget, suppose, guess, wonder, hope, realize, realise, doubt : thinking
verb think : thinking {hedge}
verb want, need, like, prefer, wish : wanting
verb want, like, love, prefer, wish, expect, hope : wishing
verb need : wishing {obliges wraps}
verb have : stating {obliges wraps} = content! INFINITIVE
verb love, hate, enjoy, dislike, fear : liking
verb mind : verb {wraps polite} = content! GERUND
verb try, attempt, remember, proceed : aspect {wraps}
verb start, begin, continue, resume, stop, finish, keep, decide, forget, learn, plan, promise, refuse, manage, intend : aspect
verb go : verb = content! INFINITIVE
verb help, let, make, allow, assist : helping
verb help, assist : behaving
verb make : verb = attribute! ATTRIBUTE, content CLAUSE
verb ensure : verb = content! CLAUSE|OBJECT

# Forms that WordNet's exceptions do not tell apart, or leave out.
irregular bear bore borne
irregular beat beat beaten
irregular become became become
irregular begin began begun
irregular break broke broken
irregular choose chose chosen
irregular come came come
irregular cost cost cost
irregular cut cut cut
irregular do did done
irregular draw drew drawn
irregular drink drank drunk
irregular drive drove driven
irregular eat ate eaten
irregular fall fell fallen
irregular fit fit fit
irregular fly flew flown
irregular forget forgot forgotten
irregular freeze froze frozen
irregular get got got|gotten
irregular give gave given
irregular go went gone
irregular grow grew grown
irregular hide hid hidden
irregular hit hit hit
irregular hurt hurt hurt
irregular know knew known
irregular let let let
irregular lie lay lain
irregular put put put
irregular read read read
irregular reset reset reset
irregular ride rode ridden
irregular ring rang rung
irregular rise rose risen
irregular run ran run
irregular see saw seen
irregular set set set
irregular shake shook shaken
irregular show showed shown
irregular shut shut shut
irregular sing sang sung
irregular speak spoke spoken
irregular split split split
irregular spread spread spread
irregular steal stole stolen
irregular swim swam swum
irregular take took taken
irregular tear tore torn
irregular throw threw thrown
irregular wake woke woken
irregular wear wore worn
irregular write wrote written
