"""Cuts the bulletin's fonts from Debian's fonts-roboto-unhinted and fonts-sil-charis.

Usage: python3 subset.py /usr/share/fonts/truetype   (needs fontTools)

Charis SIL's licence reserves its name for the unmodified font, so the cut is renamed.
"""
import glob
import sys

from fontTools import subset
from fontTools.ttLib import TTFont

# Latin with its extensions, Greek, Cyrillic, punctuation, currency signs and a few symbols.
UNICODES = "20-7E,A0-24F,2BB-2BC,370-3FF,400-45F,490-491,1E00-1EFF,2010-2027,2030-203A,20A0-20BF,2116,2122,2212,221A,2248,2260,2264-2265,FFFD"

for source, target, family, style in [
    ("Roboto-Regular.ttf", "sans.ttf", None, None),
    ("Roboto-Medium.ttf", "sans-medium.ttf", None, None),
    ("CharisSIL-Regular.ttf", "serif.ttf", "Atalaya Serif", "Regular"),
    ("CharisSIL-Bold.ttf", "serif-bold.ttf", "Atalaya Serif", "Bold"),
]:
    font = TTFont(glob.glob(f"{sys.argv[1]}/**/{source}", recursive=True)[0], recalcTimestamp=False)
    options = subset.Options(layout_features=[], hinting=False, notdef_outline=True, name_IDs=[0, 1, 2, 3, 4, 5, 6, 13, 14])
    options.drop_tables += ["GSUB", "GPOS", "GDEF"]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=subset.parse_unicodes(UNICODES))
    cutter.subset(font)
    if family:
        full = f"{family} {style}"
        names = {1: family, 3: full, 4: full, 6: f"{family.replace(' ', '')}-{style}"}
        for record in font["name"].names:
            record.string = names.get(record.nameID, record.string)
    font.save(target)
