# Google's emulator 1.19.9 was given these documents in the database "named", and wrote the folder "night".
users/ann:
  text: "Zoë 😀"
  empty: ""
  integer: -9223372036854775808
  double: -0.0
  nan: .nan
  flag: true
  nothing: null
  time: !timestamp 1969-12-31T23:59:59.999999Z
  bytes: !bytes AP8=
  place: !geopoint [-90.0, 179.5]
  friend: !ref users/__id7__
  vector: !vector [1.5]
  "a.b": {c: {}, d: [], e: !vector [1.0, 2.0]}
  list: [1, null, {inner: [x]}, !timestamp 2020-01-01, !bytes ""]
  one: [null]
  none: []
users/__id7__: {}
users/gone/orders/o1: {total: 12.5}
