# What each function gives for each stored value, by CEL's specification and docs/yaml.md.
#
# `x` is a field that holds each of the values in turn. A row names the values for which the
# expression has a result, and `else` stands for all the others. For the rest it must fail, as it
# must where a row says `error`.

values:
  nil: null
  T: true
  F: false
  zero: 0
  two: 2
  minus: -3
  max: 9223372036854775807
  min: -9223372036854775808
  odd: 9007199254740993
  zero.0: 0.0
  negZero: -0.0
  two.0: 2.0
  half: 2.5
  negHalf: -2.5
  even: 9007199254740992.0
  huge: 1.0e+300
  nan: .nan
  inf: .inf
  negInf: -.inf
  empty: ""
  a: a
  digits: "12"
  wide: "\uFF21"
  emoji: "\U0001F600É"
  noBytes: !bytes ""
  bytes: !bytes YQ==
  highBytes: !bytes /w==
  epoch: !timestamp 1970-01-01T00:00:00Z
  time: !timestamp 2024-02-29T23:30:15.250Z
  ref: !ref users/a
  point: !geopoint [51.5, -0.5]
  vector: !vector [1.0, 2.0]
  noList: []
  texts: [b, a, b]
  holed: [a, null]
  ints: [2, 0]
  doubles: [2.0, -0.0]
  nans: [1, .nan]
  noMap: {}
  map: {a: 2}
  map.0: {a: 2.0}
  nilMap: {a: null}

# Values in one group are equal. NaN, and what holds it, is not even equal to itself.
equal: [[zero, zero.0, negZero], [two, two.0], [ints, doubles], [map, map.0]]
unequalToItself: [nan, nans]

# Each list rises, with ties as in `equal`. NaN is neither above nor below a number.
ordered:
  - [negInf, min, minus, negHalf, zero, zero.0, negZero, two, two.0, half, even, odd, max, huge, inf]
  - [F, T]
  - [empty, digits, a, wide, emoji]
  - [noBytes, bytes, highBytes]
  - [epoch, time]

rows:
  # Logic
  "!x": {T: false, F: true}
  x && true: {T: true, F: false}
  "true && x": {T: true, F: false}
  "false && x": {else: false}
  x || false: {T: true, F: false}
  "true || x": {else: true}
  "x ? 1 : 'b'": {T: 1, F: b}

  # Types and conversions
  type(x) == null_type: {nil: true, else: false}
  type(x) == type(null): {nil: true, else: false}
  type(x) == bool: {T: true, F: true, else: false}
  type(x) == int: {zero: true, two: true, minus: true, max: true, min: true, odd: true, else: false}
  type(x) == double: {zero.0: true, negZero: true, two.0: true, half: true, negHalf: true, even: true, huge: true, nan: true, inf: true, negInf: true, else: false}
  type(x) == string: {empty: true, a: true, digits: true, wide: true, emoji: true, else: false}
  type(x) == bytes: {noBytes: true, bytes: true, highBytes: true, else: false}
  type(x) == type(now): {epoch: true, time: true, else: false}
  type(x) == google.protobuf.Timestamp: {epoch: true, time: true, else: false}
  type(x) == type(ref('a/b')): {ref: true, else: false}
  type(x) == type(geopoint(0, 0)): {point: true, else: false}
  type(x) == list: {noList: true, texts: true, holed: true, ints: true, doubles: true, nans: true, else: false}
  type(x) == type([1]): {noList: true, texts: true, holed: true, ints: true, doubles: true, nans: true, else: false}
  type(x) == map: {noMap: true, map: true, map.0: true, nilMap: true, else: false}
  type(x) == type: {else: false}
  type(type(x)) == type: {else: true}
  "[bool, null_type].exists(t, type(x) == t)": {nil: true, T: true, F: true, else: false}
  type(x) in [bool, null_type]: {nil: true, T: true, F: true, else: false}
  dyn(x) == null: {nil: true, else: false}
  bool(x): {T: true, F: false}
  int(x): {zero: 0, two: 2, minus: -3, max: 9223372036854775807, min: -9223372036854775808, odd: 9007199254740993, zero.0: 0, negZero: 0, two.0: 2, half: 2, negHalf: -2, even: 9007199254740992, digits: 12, epoch: 0, time: 1709249415}
  uint(x): {zero: 0, two: 2, max: 9223372036854775807, odd: 9007199254740993, zero.0: 0, negZero: 0, two.0: 2, half: 2, even: 9007199254740992, digits: 12}
  double(x): {zero: 0.0, two: 2.0, minus: -3.0, max: 9223372036854775808.0, min: -9223372036854775808.0, odd: 9007199254740992.0, zero.0: 0.0, negZero: -0.0, two.0: 2.0, half: 2.5, negHalf: -2.5, even: 9007199254740992.0, huge: 1.0e+300, nan: .nan, inf: .inf, negInf: -.inf, digits: 12.0}
  string(x): {T: "true", F: "false", zero: "0", two: "2", minus: "-3", max: "9223372036854775807", min: "-9223372036854775808", odd: "9007199254740993", zero.0: "0.0", negZero: "-0.0", two.0: "2.0", half: "2.5", negHalf: "-2.5", even: "9.007199254740992E15", huge: "1.0E300", nan: NaN, inf: Infinity, negInf: -Infinity, empty: "", a: a, digits: "12", wide: "\uFF21", emoji: "\U0001F600É", noBytes: "", bytes: a, epoch: "1970-01-01T00:00:00Z", time: "2024-02-29T23:30:15.250Z", ref: users/a}
  size(bytes(x)): {empty: 0, a: 1, digits: 2, wide: 3, emoji: 6, noBytes: 0, bytes: 1, highBytes: 1}
  int(timestamp(x)): {zero: 0, two: 2, minus: -3, epoch: 0, time: 1709249415}
  duration(x + 's').getSeconds(): {digits: 12}

  # Numbers
  -x: {zero: 0, two: -2, minus: 3, max: -9223372036854775807, odd: -9007199254740993, zero.0: -0.0, negZero: 0.0, two.0: -2.0, half: -2.5, negHalf: 2.5, even: -9007199254740992.0, huge: -1.0e+300, nan: .nan, inf: -.inf, negInf: .inf}
  round(x): {zero: 0, two: 2, minus: -3, max: 9223372036854775807, min: -9223372036854775808, odd: 9007199254740993, zero.0: 0, negZero: 0, two.0: 2, half: 3, negHalf: -3, even: 9007199254740992}
  div(x, 2): {zero: 0, two: 1, minus: -1, max: 4611686018427387903, min: -4611686018427387904, odd: 4503599627370496, zero.0: 0, negZero: 0, two.0: 1, half: 1, negHalf: -1, even: 4503599627370496}
  div(7, x): {two: 3, minus: -2, max: 0, min: 0, odd: 0, two.0: 3, half: 2, negHalf: -2, even: 0, huge: 0}
  math.round(x): {zero.0: 0.0, negZero: -0.0, two.0: 2.0, half: 3.0, negHalf: -3.0, even: 9007199254740992.0, huge: 1.0e+300, nan: .nan, inf: .inf, negInf: -.inf}
  math.trunc(x): {zero.0: 0.0, negZero: -0.0, two.0: 2.0, half: 2.0, negHalf: -2.0, even: 9007199254740992.0, huge: 1.0e+300, nan: .nan, inf: .inf, negInf: -.inf}
  math.ceil(x): {zero.0: 0.0, negZero: -0.0, two.0: 2.0, half: 3.0, negHalf: -2.0, even: 9007199254740992.0, huge: 1.0e+300, nan: .nan, inf: .inf, negInf: -.inf}
  math.floor(x): {zero.0: 0.0, negZero: -0.0, two.0: 2.0, half: 2.0, negHalf: -3.0, even: 9007199254740992.0, huge: 1.0e+300, nan: .nan, inf: .inf, negInf: -.inf}
  math.abs(x): {zero: 0, two: 2, minus: 3, max: 9223372036854775807, odd: 9007199254740993, zero.0: 0.0, negZero: 0.0, two.0: 2.0, half: 2.5, negHalf: 2.5, even: 9007199254740992.0, huge: 1.0e+300, nan: .nan, inf: .inf, negInf: .inf}
  math.sign(x): {zero: 0, two: 1, minus: -1, max: 1, min: -1, odd: 1, zero.0: 0.0, negZero: 0.0, two.0: 1.0, half: 1.0, negHalf: -1.0, even: 1.0, huge: 1.0, nan: .nan, inf: 1.0, negInf: -1.0}
  math.sqrt(x) > 1.5: {zero: false, two: false, minus: false, max: true, min: false, odd: true, zero.0: false, negZero: false, two.0: false, half: true, negHalf: false, even: true, huge: true, nan: false, inf: true, negInf: false}
  math.isNaN(x): {zero.0: false, negZero: false, two.0: false, half: false, negHalf: false, even: false, huge: false, nan: true, inf: false, negInf: false}
  math.isInf(x): {zero.0: false, negZero: false, two.0: false, half: false, negHalf: false, even: false, huge: false, nan: false, inf: true, negInf: true}
  math.isFinite(x): {zero.0: true, negZero: true, two.0: true, half: true, negHalf: true, even: true, huge: true, nan: false, inf: false, negInf: false}
  math.greatest(x, 1): {zero: 1, two: 2, minus: 1, max: 9223372036854775807, min: 1, odd: 9007199254740993, zero.0: 1, negZero: 1, two.0: 2.0, half: 2.5, negHalf: 1, even: 9007199254740992.0, huge: 1.0e+300, inf: .inf, negInf: 1}
  math.least(1, 5, x): {zero: 0, two: 1, minus: -3, max: 1, min: -9223372036854775808, odd: 1, zero.0: 0.0, negZero: -0.0, two.0: 1, half: 1, negHalf: -2.5, even: 1, huge: 1, inf: 1, negInf: -.inf}
  "type(x) == list ? math.greatest(x) : 0": {noList: error, holed: error, nans: error, texts: b, ints: 2, doubles: 2.0, else: 0}
  math.bitAnd(x, 3): {zero: 0, two: 2, minus: 1, max: 3, min: 0, odd: 1}
  math.bitOr(x, 1): {zero: 1, two: 3, minus: -3, max: 9223372036854775807, min: -9223372036854775807, odd: 9007199254740993}
  math.bitXor(x, 1): {zero: 1, two: 3, minus: -4, max: 9223372036854775806, min: -9223372036854775807, odd: 9007199254740992}
  math.bitNot(x): {zero: -1, two: -3, minus: 2, max: -9223372036854775808, min: 9223372036854775807, odd: -9007199254740994}
  math.bitShiftLeft(1, x): {zero: 1, two: 4, max: 0, odd: 0}
  math.bitShiftRight(8, x): {zero: 8, two: 2, max: 0, odd: 0}

  # Text
  size(x): &sizes {empty: 0, a: 1, digits: 2, wide: 1, emoji: 2, noBytes: 0, bytes: 1, highBytes: 1, noList: 0, texts: 3, holed: 2, ints: 2, doubles: 2, nans: 2, noMap: 0, map: 1, map.0: 1, nilMap: 1}
  x.size(): *sizes
  x.contains('a'): &onlyA {empty: false, a: true, digits: false, wide: false, emoji: false}
  x.startsWith('a'): *onlyA
  x.endsWith('a'): *onlyA
  x.matches('^a'): *onlyA
  "'bab'.contains(x)": &inBab {empty: true, a: true, digits: false, wide: false, emoji: false}
  "'bab'.matches(x)": *inBab
  x.lower(): {empty: "", a: a, digits: "12", wide: "\uFF41", emoji: "\U0001F600é"}
  x.upper(): &upper {empty: "", a: A, digits: "12", wide: "\uFF21", emoji: "\U0001F600É"}
  x.upperAscii(): *upper
  x.lowerAscii(): &same {empty: "", a: a, digits: "12", wide: "\uFF21", emoji: "\U0001F600É"}
  (' ' + x + '\n').trim(): *same
  x.charAt(0): {empty: "", a: a, digits: "1", wide: "\uFF21", emoji: "\U0001F600"}
  "'abc'.charAt(x)": {zero: a, two: c}
  x.indexOf('É'): &atOne {empty: -1, a: -1, digits: -1, wide: -1, emoji: 1}
  x.lastIndexOf('É'): *atOne
  "'aba'.indexOf('a', x)": {zero: 0, two: 2}
  "'aba'.lastIndexOf('a', x)": {zero: 0, two: 2}
  x.substring(1): {a: "", digits: "2", wide: "", emoji: É}
  "'abc'.substring(0, x)": {zero: "", two: ab}
  x.replace('a', 'b'): {empty: "", a: b, digits: "12", wide: "\uFF21", emoji: "\U0001F600É"}
  "'a-a'.replace('a', x, 1)": {empty: -a, a: a-a, digits: 12-a, wide: "\uFF21-a", emoji: "\U0001F600É-a"}
  x.split(''): &letters {empty: [], a: [a], digits: ["1", "2"], wide: ["\uFF21"], emoji: ["\U0001F600", É]}
  x.split('', -1): *letters
  x.split('a'): &atA {empty: [""], a: ["", ""], digits: ["12"], wide: ["\uFF21"], emoji: ["\U0001F600É"]}
  x.split('a', -1): *atA
  "'a,b,c'.split(',', x)": {zero: [], two: [a, "b,c"], minus: [a, b, c], max: [a, b, c], min: [a, b, c], odd: [a, b, c]}
  x.join(): {noList: "", texts: bab}
  x.join('-'): {noList: "", texts: b-a-b}
  "[x, 'z'].join('-')": {empty: -z, a: a-z, digits: 12-z, wide: "\uFF21-z", emoji: "\U0001F600É-z"}

  # Lists and maps
  x[0]: {texts: b, holed: a, ints: 2, doubles: 2.0, nans: 1}
  x['a']: &fieldA {map: 2, map.0: 2.0, nilMap: null}
  x.a: *fieldA
  has(x.a): {noMap: false, map: true, map.0: true, nilMap: true}
  "['p', 'q', 'r'][x]": {zero: p, two: r, zero.0: p, negZero: p, two.0: r}
  "'a' in x": {noList: false, texts: true, holed: true, ints: false, doubles: false, nans: false, noMap: false, map: true, map.0: true, nilMap: true}
  "x in {'a': 1}": {a: true, else: false}
  x.all(e, e == 'a'): {noList: true, texts: false, holed: false, ints: false, doubles: false, nans: false, noMap: true, map: true, map.0: true, nilMap: true}
  x.exists(e, e == null): {noList: false, texts: false, holed: true, ints: false, doubles: false, nans: false, noMap: false, map: false, map.0: false, nilMap: false}
  x.exists_one(e, e > 1): {noList: false, ints: true, doubles: true, nans: false, noMap: false}
  x.filter(e, e == 0): {noList: [], texts: [], holed: [], ints: [0], doubles: [-0.0], nans: [], noMap: [], map: [], map.0: [], nilMap: []}
  x.map(e, e + 1): {noList: [], ints: [3, 1], doubles: [3.0, 1.0], nans: [2, .nan], noMap: []}
  x.sort(): {noList: [], texts: [a, b, b], ints: [0, 2], doubles: [-0.0, 2.0]}
  x.sortBy(e, -e): {noList: [], ints: [2, 0], doubles: [2.0, -0.0], noMap: []}
  "[x, '\\uFF22'].sort()[0]": {empty: "", a: a, digits: "12", wide: "\uFF21", emoji: "\uFF22"}
  x.distinct(): {noList: [], texts: [b, a], holed: [a, null], ints: [2, 0], doubles: [2.0, -0.0], nans: [1, .nan]}
  size([x, x, 0].distinct()): {zero: 1, zero.0: 1, negZero: 1, nan: 3, nans: 3, else: 2}
  x.reverse(): {noList: [], texts: [b, a, b], holed: [null, a], ints: [0, 2], doubles: [-0.0, 2.0], nans: [.nan, 1]}
  x.slice(1, 2): {texts: [a], holed: [null], ints: [0], doubles: [-0.0], nans: [.nan]}
  size([[x]].flatten(2)): {noList: 0, texts: 3, holed: 2, ints: 2, doubles: 2, nans: 2, else: 1}
  lists.range(x): {zero: [], two: [0, 1], minus: [], min: []}

  # Optionals
  x.?a.hasValue(): &hasA {nil: false, noMap: false, map: true, map.0: true, nilMap: true}
  x[?'a'].hasValue(): *hasA
  doc.?x.?a.hasValue(): *hasA
  doc.?x.a.hasValue(): *hasA
  doc.?x['a'].hasValue(): *hasA
  doc[?'x'][?'a'].hasValue(): *hasA
  has(doc.?x.a): *hasA
  doc.?x.?a.?b.hasValue(): {nil: false, noMap: false, nilMap: false}
  x[?1].orValue('none'): &second {nil: none, noList: none, texts: a, holed: null, ints: 0, doubles: -0.0, nans: .nan, noMap: none, map: none, map.0: none, nilMap: none}
  doc.?x[?1].orValue('none'): *second
  doc.?x[1].orValue('none'): *second
  doc.?x.hasValue(): {else: true}
  doc.?y.or(doc.?x).value() == null: {nil: true, else: false}
  doc.?x == optional.of(2): {two: true, two.0: true, else: false}
  doc.?x == optional.none(): {else: false}
  dyn(doc.?x) != null: {}
  doc.?x.optMap(v, v == null).value(): {nil: true, else: false}
  doc.?x.optFlatMap(v, v.?a).hasValue(): *hasA
  optional.ofNonZeroValue(x).hasValue(): {nil: false, F: false, zero: false, zero.0: false, negZero: false, empty: false, noBytes: false, epoch: false, noList: false, noMap: false, else: true}
  size(optional.unwrap([doc.?x, doc.?y])): {else: 1}
  size([?doc.?x, ?doc.?y]): {else: 1}
  x.first().orValue('none'): {noList: none, texts: b, holed: a, ints: 2, doubles: 2.0, nans: 1}
  x.last().orValue('none'): {noList: none, texts: b, holed: null, ints: 0, doubles: -0.0, nans: .nan}

  # Times, references and points
  x.getFullYear(): {epoch: 1970, time: 2024}
  x.getMonth(): {epoch: 0, time: 1}
  x.getMonth('Europe/Oslo'): {epoch: 0, time: 2}
  x.getDate(): {epoch: 1, time: 29}
  x.getDayOfMonth(): {epoch: 0, time: 28}
  x.getDayOfWeek(): {epoch: 4, time: 4}
  x.getDayOfYear(): {epoch: 0, time: 59}
  x.getHours('-02:00'): {epoch: 22, time: 21}
  x.getMinutes(): {epoch: 0, time: 30}
  x.getSeconds(): {epoch: 0, time: 15}
  x.getMilliseconds(): {epoch: 0, time: 250}
  int(x + duration('1h')): {epoch: 3600, time: 1709253015}
  int(x - duration('1h')): {epoch: -3600, time: 1709245815}
  (timestamp(0) - x).getSeconds(): {epoch: 0, time: -1709249415}
  timestampFromMillis(x).getMilliseconds(): {zero: 0, two: 2, minus: 997, zero.0: 0, negZero: 0, two.0: 2, half: 2, negHalf: 997}
  ref(x): {ref: !ref users/a}
  string(ref('t/' + x)): {a: t/a, digits: t/12, wide: "t/\uFF21", emoji: "t/\U0001F600É"}
  x.latitude(): {point: 51.5}
  x.longitude(): {point: -0.5}
  geopoint(x, 0).latitude() > 0: {zero: false, two: true, minus: false, zero.0: false, negZero: false, two.0: true, half: true, negHalf: false}

# Expressions that read no field.
constants:
  double('1e3'): 1000.0
  double('-.5'): -0.5
  double('NaN'): .nan
  double('-Infinity'): -.inf
  double('12f'): error
  double('12d'): error
  double('12D'): error
  double(' 12'): error
  double('12\n'): error
  double('0x1p3'): error
  double('1,5'): error
  double('1e999'): error
  int('+12'): 12
  int('12L'): error
  int('1.0'): error
  int('\u0661\u0662'): error
  uint('\uFF11'): error
  int('9223372036854775808'): error
  round(4611686018427387904.0): 4611686018427387904
  round(19.99 * 100): 1999
  math.round(0.49999999999999994): 0.0
  timestamp(1700000000000) > now: error
  timestamp('2024-02-30T00:00:00Z'): error
  timestamp('2024-01-05'): error
  "dyn([1]) in [[1.0]]": true
  "{'a': 1, 'a': 2}": error
  "{'a': 1, 'b': {'x': 1}} + {'b': {'y': 2}}": {a: 1, b: {y: 2}}
  "{'a': 1, 'b': 2, 'c': 3}.without('a').without(['b', 'z'])": {c: 3}
  "{'a': 1}.without([1])": error
  "[[].sum(), [1, 2].sum(), [1, 0.5].sum(), [9223372036854775807, 1, -2].sum()]": [0, 3, 1.5, 9223372036854775806]
  "[9223372036854775807, 1].sum()": error
  "[1, null].sum()": error
  ? "[coalesce(null, 1), coalesce(doc.?no, null, 'c'), coalesce('', 1), coalesce(false, 1), coalesce(optional.of(0), 1), coalesce(doc.?no, null)]"
  : [1, c, '', false, 0, null]
  "'Crème Łódź Tromsø Ἀθῆναι ß が हिंदी'.unaccent()": Creme Lodz Tromso Αθηναι ß が हिंदी
  "newId('users/ann')": YlImTqhBrjFW41aPxNUO
  "parseTime('05.03.2024 14:30', ['yyyy-MM-dd', 'dd.MM.yyyy HH:mm'], 'Europe/Oslo')": !timestamp "2024-03-05T13:30:00Z"
  "parseTime('2024-07-01', 'yyyy-MM-dd', 'Europe/Oslo')": !timestamp "2024-06-30T22:00:00Z"
  "parseTime('3 sep 2024 2:05 pm', 'd MMM yyyy h:mm a', 'UTC')": !timestamp "2024-09-03T14:05:00Z"
  "parseTime('2024-07-01 10:00 +05:30', 'yyyy-MM-dd HH:mm XXX', 'Europe/Oslo')": !timestamp "2024-07-01T04:30:00Z"
  "parseTime('2024-10-27 02:30', 'yyyy-MM-dd HH:mm', 'Europe/Oslo')": !timestamp "2024-10-27T00:30:00Z"
  "parseTime('2024-03-31 02:30', 'yyyy-MM-dd HH:mm', 'Europe/Oslo')": error
  "parseTime('2023-02-29', 'yyyy-MM-dd', 'UTC')": error
  "parseTime('2024-01-05 x', 'yyyy-MM-dd', 'UTC')": error
  "parseTime('2024-01-05 02:30', 'yyyy-MM-dd hh:mm', 'UTC')": error
  "parseTime('2024-01-05 IST', 'yyyy-MM-dd z', 'UTC')": error
  "parseTime('2024-01', 'yyyy-MM', 'UTC')": error
  "parseTime('2024-01-05', 'yyyy-MM-dd', 'Oslo')": error
  "timestamp('2024-12-30T23:30:00Z').format('EEE d MMMM yyyy HH:mm:ss', 'Europe/Oslo')": Tue 31 December 2024 00:30:00
  "timestamp('2024-12-30T23:30:00Z').format('YYYY-ww', 'UTC')": "2025-01"
  "now.format('YYYY-MM-dd', 'UTC')": error
  "now.format('yyyy-MM-DD', 'UTC')": error
  "now.format('yyyy-mm-dd', 'UTC')": error
  "now.format('HH:MM', 'UTC')": error
  "now.format('hh:mm', 'UTC')": error
  "now.format('HH:mm:SS', 'UTC')": error
  "now.format('yyyy-MM-ddTHH', 'UTC')": error
  "regex.replace('Lee, Ann', r'(\\w+), (\\w+)', r'\\2 \\1 \\\\')": "Ann Lee \\"
  ? "[regex.replace('banana', 'a', 'x', 2), regex.replace('banana', 'a', 'x', 0), regex.replace('a😀', '', '-'), regex.replace('5', '5', '$5')]"
  : [bxnxna, banana, '-a-😀-', $5]
  "regex.replace('ab', '(a)', '$1')": error
  "regex.replace('ab', '(a)', r'\\2')": error
  "regex.replace('ab', '(?=a)', '')": error
  "[regex.extract('id-42', r'-(\\d+)').orValue(''), regex.extract('x', r'\\d').orValue('none')]": ["42", none]
  "regex.extractAll('a1 b22', r'\\d+')": ["1", "22"]
  "regex.extract('ab', '(a)(b)')": error
  "regex.replace(lists.range(50000).map(i, 'a').join(), 'a*b|a', '')": error
  "cel.bind(s, lists.range(5000).map(i, 'a').join(), regex.replace(s, 'a', s))": error
  "cel.bind(n, 2 + 3, n * n)": 25
  "base64.encode(base64.decode('AQID'))": AQID
  "{'a': 1, 'b': 2}.transformMap(k, v, v > 1, v * 10)": {b: 20}
  "{'a': 1}.transformMapEntry(k, v, {k.upper(): v})": {A: 1}
  "['a', 'b'].transformList(i, v, v + string(i))": [a0, b1]
  "[sets.contains([1, 2], dyn([2.0])), sets.equivalent([1, 1], [1]), sets.intersects([1], [2])]": [true, true, false]
  "sets.equivalent(lists.range(100000), lists.range(100000))": error
