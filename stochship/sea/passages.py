"""The canals and straits that a vessel can avoid, with their other spellings."""

PASSAGES = {
    "babalmandab": "bab el mandeb, bab al mandab, red sea",
    "bering": "bering strait",
    "bosporus": "bosphorus",
    "chili": "magellan",
    "dardanelles": "",
    "gibraltar": "",
    "malacca": "malacca strait",
    "northwest": "northwest passage",
    "ormuz": "hormuz",
    "panama": "panama canal",
    "south_africa": "cape of good hope, good hope",
    "suez": "suez canal",
    "sunda": "sunda strait",
}

TOLLED = ("panama", "suez")
