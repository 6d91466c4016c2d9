# What verbs set. Of a verb's effects, a thing gets the first that it can have. The notation is in docs/effects.md.
format 1

# States
effect (switch|turn|put|power|flip|flick|pop|stick) on, power up, start up, fire up, activate, enable = state on
# Speech recognisers often write "of" for "off".
effect (switch|turn|shut) of = state off
effect (switch|turn|power|shut|flip|flick|cut) off, (turn|put|switch) out, (power|shut) down, deactivate, disable = state off
effect kill, cut, shutoff, turnoff, extinguish = state off
effect start, run, begin = state cleaning, state playing, state on {phase=start}
effect stop, halt = state returning, state paused, moving false, state off {phase=end}
effect light, light up, illuminate = state on {with=Light}
effect relight = state on, brightness more {with=Light unless_so}
effect open, open up, draw back = state open {outright}
effect close, shut, close up, draw = state closed
effect lock, lock (up|down), secure, engage, bolt = state locked {everywhere}
effect unlock, unsecure, disengage, unbolt = state unlocked {outright}
effect play, unpause = state playing
effect resume, continue = state playing, state cleaning {phase=start}
effect pause, hold, suspend = state paused
effect mute, silence = muted true
effect unmute = muted false
effect toggle = state toggle
effect flip, flick = state toggle, level

effect vacuum, hoover, clean, sweep, mop = state cleaning {with=Vacuum anywhere}
effect water, irrigate = state on {with=Sprinkler}
effect dock, return, recall, (send|call|go|come) back = state returning
effect send, direct, go, head, take, get, order = state returning {if_said}

# Levels
effect change, adjust, turn, switch, put, bring = level
effect set, make, get, have, let, ensure = level {causes}
effect keep = level {keeps}
effect paint, color, colour = color
effect (turn|bump|crank|put|pump|speed) up, increase, boost = level more
effect turn down, decrease, reduce = level less
effect raise, lift, (pull|roll|bring) up = state open, level more
effect lower, drop, (pull|roll|bring) down = state closed, level less
effect brighten, brighten up, bright, lighten = brightness more
effect dim, dim down, darken = brightness less
effect quieten, quiet, quiet down = volume less
effect amplify = volume more
effect slow, slow down = speed less
effect heat, heat up, warm, warm up = temperature more
effect cool, cool down, chill = temperature less

# These say how a thing is to be, after a wish: "I want it to be red", "make it glow red".
effect be, become, stay, remain, glow, shine, display, show, go = level {describes}
effect want, like, need, prefer, love = level {wishes}
effect leave = level {spares}
effect skip = track more, level {spares}
