# Words that manuals use, and that WordNet 3.0 lacks or has in another part.
format 1

word CONJ and/or {means=or}
word BOUND approx., approx {bound=exactly}
word N fig. {means=figure}
word P e.g., eg, eg., i.e., ie, ie., for example, for instance {means=like cost=6}
word P relative to, similar to, depending on, regardless of, in addition to, as opposed to, followed by {cost=2}
word INDEFINITE etc, etc., so on, so forth {means=thing quantifier=a anything}
word PRON oneself {refers=hearer kind=person}
word ADV back and forth, up and down, up or down, side to side, to and fro {role=direction cost=2}
word ADV vice versa, vice-versa, or so, in particular, in addition, in turn, otherwise {role=comment cost=4}
word ADV anymore, any more, beforehand, afterward, at a time {role=time cost=4}
word ADV upside down, upside-down, inside out {role=manner cost=4}
word SUB as far as, each time, every time, the first time {role=time cost=8}
word SUB such that {role=reason cost=4}
word SUB assuming [that], providing that, only if {role=condition cost=6}

word N led {kind=device cost=6}
word N microcontroller, bootloader, touchscreen, trackpad, webcam, dongle, heatsink, standoff, multimeter {kind=device}
word N config, filename, username, hostname, changelog, toolchain, plugin, dropdown, checkbox, app {kind=information}
word N pinout, timeout, workaround, login, backend, frontend {kind=abstract}

verb recommend, require, assume, indicate, specify, imply : saying = content! CLAUSE, -hearer
verb double-check, recheck : inspecting
verb solder, desolder, crimp, retighten : fastening
verb reinstall, reinsert, refit, reattach : dropping
verb reconnect : joining
verb unscrew, unclip, unbolt, unfasten, unhook, uninstall : removing
verb reflash, reconfigure, recalibrate, rerun, retest : acting
word ADV so {role=comment cost=14}
word ADV itself, themselves, yourself {role=comment emphatic cost=10}
word ADJ above, below {cost=12}
word N above, following, latter, former {elliptic cost=14}
word ADJ following, latter, former {cost=2}
word N others {means=one elliptic plural other}
word ADV online, offline {role=place cost=4}
word BOUND (more|greater) than (about|roughly) {bound=more_than}
word BOUND less than (about|roughly) {bound=fewer_than}
word ADJ online, offline
word ADJ few, several, many {cost=16}
word ADV|PREDICATIVE as follows, on and off, on or off {role=manner cost=6}
word ADV a while {role=time cost=4}
word ADV (for|after|once in) a while {role=time cost=12}
word SUB [the] next time {role=time cost=8}
word SUB where {role=place cost=16}
word WH whatever, whichever {means=thing quantifier=which anything cost=8}
word P based on {cost=10}
word ADV etc, etc. {role=comment cost=12}
word ADV enough {role=extent cost=10}
verb wear out, mess up : acting
word ADV more than once {role=time cost=2}
word ADV (this|that) way, the (same|other) way, the other way (round|around) {role=manner cost=14}
word ADV a (second|third) time, (several|many|multiple|a few) times, all [of] the time, once again {role=time cost=12}
word ADV first of all, for the most part, by far, at the very least, if any {role=comment cost=12}
word ADV either, anytime {role=comment cost=12}
word SUB provided, given that, (except|in) that, in the event that, no matter (what|which|how|where) {role=condition also_open cost=12}
word SUB anytime, any time, whilst, by the time {role=time cost=8}
word SUB in which case, whereby {role=reason cost=8}
word P given, in case of, with regards to {also_open cost=14}
word N hundreds, thousands, dozens {plural portion}
word PREDICATIVE theirs
verb mean, imply, turn out : stating = content! CLAUSE
verb risk, avoid : verb = content! GERUND
verb right-click, left-click, middle-click, double-click, double-tap : behaving
word N touchpad, inkjet, joypad, mainboard, chipset, backlight, encoder, extruder, spacer, hotend, endstop {kind=device}
word N toolbar, titlebar, sidebar, taskbar, screenshot, popup, filesystem, subfolder, installer, keyword {kind=information}
word N passphrase, subnet, netmask, tarball, wiki, logfile, newline, emoji, codec, runtime, timezone {kind=information}
word COMP whether or not {means=whether cost=2}
verb apply : attending
verb fill, connect, install, update, print, restart, reboot, reset : undergoing
verb notify : telling
word SUB except (when|where|if) {role=condition cost=6}
verb stick : happening
word N zip file {kind=information}
