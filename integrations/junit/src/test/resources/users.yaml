users/ann: {n: 1, boss: !ref users/bo}
