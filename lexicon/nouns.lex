# What WordNet does not say of how nouns find things. docs/nouns.md explains each category.
format 1

# Nouns that people say for one another. Those with the same `group` find a thing when no name does.
cue SYNONYM cup, mug {group=cup}
cue SYNONYM bin, dustbin, wastebasket, trash, garbage, rubbish, (trash|garbage|rubbish|waste) (can|bin|basket|pail) {group=bin}
cue SYNONYM (wastepaper|waste paper) (basket|bin) {group=bin}
cue SYNONYM cloth, rag, washcloth, dishcloth, dishrag, flannel, (wash|dish|face) (cloth|rag) {group=cloth}
cue SYNONYM smartphone, cellphone, mobile, (smart|cell|cellular|mobile) phone {group=smartphone}
cue SYNONYM counter, countertop, worktop, (counter|work) top, work surface, kitchen counter {group=counter}
cue SYNONYM fridge, refrigerator, icebox {group=fridge}
cue SYNONYM cupboard, cabinet {group=cupboard}
cue SYNONYM sink, washbasin, (wash|sink) basin, (kitchen|bathroom) sink {group=sink}
cue SYNONYM tap, faucet {group=tap}
cue SYNONYM bath, tub, bathtub {group=bath}
cue SYNONYM hob, cooktop, stovetop, stove top {group=hob}
cue SYNONYM coffee (maker|machine), espresso (maker|machine) {group=coffee_maker}
cue SYNONYM kettle, teakettle, tea kettle {group=kettle}
cue SYNONYM pan, frying pan, skillet {group=pan}
cue SYNONYM (dining|dinner|kitchen) table, dining room table {group=dining_table}
cue SYNONYM nightstand, night (stand|table), bedside table {group=nightstand}
cue SYNONYM (side|end) table {group=side_table}
cue SYNONYM footstool, footrest, ottoman, pouffe {group=footstool}
cue SYNONYM bookcase, bookshelf {group=bookcase}
cue SYNONYM pillow, cushion {group=pillow}
cue SYNONYM rug, carpet {group=rug}
cue SYNONYM statue, statuette, figurine, sculpture {group=statue}
cue SYNONYM candle, candlestick, candle stick {group=candle}
cue SYNONYM keys, keychain, keyring, key (chain|ring) {group=keys}
cue SYNONYM (toilet|loo) (paper|roll), toilet paper roll, (toilet|bath|bathroom) tissue {group=toilet_paper}
cue SYNONYM holder, hanger {group=holder}
cue SYNONYM torch, flashlight {group=torch}
cue SYNONYM trolley, cart {group=trolley}

# The forms that stuff comes in. A portion is the stuff itself, and `made` is what a world may call stuff in that form.
cue FORM slice, piece, chunk, wedge, sliver {sort=portion made=sliced|cut|chopped|diced}
cue FORM bar, block, stick, cube, lump, loaf, head, clove, sprig, roll, sheet, ball, scoop {sort=portion}
cue FORM bottle, box, bag, can, jar, tube, tub, sack, carton, tin, pack, packet, canister, container {sort=package}
cue FORM dispenser, pump, shaker, mill, grinder {sort=package}
# What packages are made of.
cue MATERIAL paper, cardboard, plastic, glass, metal, tin, steel, aluminium, aluminum, wood, leather, cloth, canvas

# Parts that a world seldom lists. Each is `in` or `on` its whole, or is the `closure` that opens it.
cue PART door, lid, hatch, flap {sort=closure}
cue PART shelf, drawer, rack {sort=in fitted}
cue PART compartment, tray, section, basin, drain, drum, interior, inside, turntable, trunk, boot, slot {sort=in}
cue PART surface, seat, cushion, arm, armrest, rim, ledge, tank, cistern, base, roof, rail, hook, part, area {sort=on}
