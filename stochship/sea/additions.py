"""What searoute's port list lacks for dry bulk."""

# Name, UN/LOCODE where we are sure of it, country, and an approximate latitude and longitude.
TERMINALS = (
    ("Cam Pha", "VNCPH", "Vietnam", 21.03, 107.37),
    ("Mormugao", "INMRM", "India", 15.41, 73.80),
    ("Muara Berau", "", "Indonesia", -0.27, 117.60),
    ("Newcastle", "GBNCL", "United Kingdom", 54.99, -1.45),
    ("Ponta da Madeira", "BRPMA", "Brazil", -2.56, -44.38),
    ("Saldanha Bay", "ZASDB", "South Africa", -33.03, 17.98),
    ("Taboneo", "", "Indonesia", -3.70, 114.45),
)

# Without these, Dunkirk would be taken for the town on Lake Erie and Naples for that in Florida.
OTHER_NAMES = {
    "BEANR": ("Antwerp",),
    "CASEI": ("Seven Islands",),
    "CNCFD": ("Caofeidian",),
    "FRDKK": ("Dunkirk",),
    "GNKMR": ("Kamsar",),
    "INCCU": ("Kolkata",),
    "INCOK": ("Kochi",),
    "INVTZ": ("Vizag",),
    "ITGOA": ("Genoa",),
    "ITNAP": ("Naples",),
    "KRPUS": ("Busan",),
    "MYPKG": ("Port Klang",),
    "PTLIS": ("Lisbon",),
    "UAODS": ("Odesa",),
    "USDLH": ("Duluth",),
    "ZASDB": ("Saldanha",),
}

# Inland towns in the United States that are listed under the names Amsterdam, Hamburg and Odessa.
LANDLOCKED = {"USAMS", "USHAM", "USODF"}
