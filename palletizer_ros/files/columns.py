"""What people call each column, and the units that they write beside the name."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from ..model.units import LENGTH_UNITS
from .dialect import WEIGHT_UNITS

SIZES = ("length", "width", "height")
LENGTHS = (*SIZES, "depth", "size", "x", "y", "z")
WEIGHTS = ("weight", "max_load")

# Spelled without case, spaces or punctuation. Names after a bar count only if none before it do.
_NAMES = {
    "id": "id boxid boxno boxnumber cartonid caseid packageid parcelid itemid sscc "
    "编号 編號 箱号 箱號 | box carton case package parcel no nr 序号 序號",
    "sku": "sku skuid skucode article articleno articlenumber itemno itemnumber itemcode partno "
    "partnumber productcode productid artikel artikelnummer artikelnr артикул 货号 貨號 料号 品番 "
    "| item product name itemname productname description bezeichnung 名称 名稱 品名 商品",
    "length": "length l len lng dx sizex länge laenge longueur largo lengte lunghezza comprimento "
    "długość délka длина 长 长度 長 長度 長さ 길이",
    "width": "width w wid wd b breadth dy sizey breite largeur ancho breedte larghezza largura "
    "szerokość šířka ширина 宽 宽度 寬 寬度 幅 너비",
    "height": "height h ht hgt dz sizez höhe hoehe hauteur alto hoogte altezza altura "
    "wysokość výška высота 高 高度 高さ 높이",
    "depth": "depth d tiefe profondeur 深 深度 奥行",
    "size": "size dimensions dimension dims lxwxh lwh sizelxwxh dimensionslxwxh 尺寸 长宽高",
    "weight": "weight wt wgt mass grossweight grosswt gw gewicht masse poids peso waga hmotnost "
    "вес масса 重 重量 毛重 质量 質量 单重 重さ 무게",
    "max_load": "maxload maximumload loadlimit loadcapacity maxtopload topload maxstackweight "
    "maxstackload crushlimit traglast auflast 承重 最大承重 载重 最大载重 耐荷重",
    "quantity": "quantity qty count pcs pieces units amount menge anzahl stück quantité qté "
    "cantidad aantal quantità quantidade ilość количество 数量 數量 件数 箱数 수량",
    "upright": "upright keepupright thissideup thiswayup notipping aufrecht 直立 不可倒置",
    "order": "orderid ordernumber orderno ordernr auftrag auftragsnummer 订单号 訂單號",
    "x": "x posx xpos positionx xposition",
    "y": "y posy ypos positiony yposition",
    "z": "z posz zpos positionz zposition",
    "pallet": "pallet palletid palletno palletnumber bin container 托盘",
    "step": "step sequence seq",
    "reason": "reason",
}
_FIELDS = {
    name.casefold(): (field, rank)
    for field, names in _NAMES.items()
    for rank, group in enumerate(names.split("|"))
    for name in group.split()
}
FOREIGN_WORDS = frozenset(name for name in _FIELDS if not name.isascii())

_UNIT_NAMES = {
    "mm": "mm millimetre millimetres millimeter millimeters мм 毫米",
    "cm": "cm centimetre centimetres centimeter centimeters см 厘米 公分",
    "m": "m metre metres meter meters м 米",
    "in": 'in inch inches " 英寸',
    "ft": "ft foot feet ' 英尺",
    "g": "g gram grams г 克",
    "kg": "kg kgs kilogram kilograms кг 千克 公斤",
    "lb": "lb lbs pound pounds 磅",
    "oz": "oz ounce ounces",
}
_UNITS = {name: unit for unit, names in _UNIT_NAMES.items() for name in names.split()}
_SUBJECT = re.compile(r"^(?:box|carton|case|item|unit|package|outer)")
_NOTE = re.compile(r"[(\[](.*?)[)\]]")


@dataclass(frozen=True)
class Heading:
    field: str
    rank: int  # of two columns for one field, the lower is used
    unit: str = ""  # may be one that is not known


def folded(text: str) -> str:
    """Text without case, or the wide forms of East Asian keyboards."""
    return unicodedata.normalize("NFKC", text).casefold().strip()


def unit_named(text: str) -> str | None:
    return _UNITS.get(folded(text).strip("()[]. ").removeprefix("in "))


def units_of(field: str) -> dict[str, float]:
    return LENGTH_UNITS if field in LENGTHS else WEIGHT_UNITS if field in WEIGHTS else {}


def read_heading(text: str) -> Heading | None:
    """Understand `Length`, `box_length_mm`, `L (in)`, `长/cm` and the like."""
    text = folded(text[:100]).replace('"', "(in)")
    notes = [note.strip() for note in _NOTE.findall(text)]
    name = _squeezed(_NOTE.sub("", text))
    unit = next(filter(None, map(unit_named, notes)), "")
    readings = [(name, unit)]
    for spelling, suffix in _UNITS.items():
        if name.endswith(spelling) and not unit:
            stem = name.removesuffix(spelling)
            if len(text) > 2:  # "LM" and "HG" are abbreviations, not a name and a unit
                readings += [(stem, suffix), (stem.removesuffix("in"), suffix)]
    for stem, unit in readings:
        known = _FIELDS.get(stem) or _FIELDS.get(_SUBJECT.sub("", stem))
        if known and stem == "w" and unit in WEIGHT_UNITS:
            return Heading("weight", 0, unit)
        if known and units_of(known[0]):
            strange = [note for note in notes if note and not _is_name(note, known[0])]
            return Heading(*known, unit or next(iter(strange), ""))
        if known and stem == name:
            return Heading(*known)
    if name in ("kg", "lb", "lbs"):
        return Heading("weight", 1, _UNITS[name])
    return _bilingual(text)


def _bilingual(text: str) -> Heading | None:
    """`长 Length (cm)`: the English half is enough."""
    english = re.sub(r"[^\x00-\x7f]+", " ", text)
    other = "".join(character for character in text if not character.isascii())
    heading = read_heading(english) if other and other in _FIELDS else None
    return heading if heading and heading.field == _FIELDS[other][0] else None


def _is_name(note: str, field: str) -> bool:
    """`Length (L)` repeats the name, where `Length (ft)` gives a unit that must not be lost."""
    return note == "optional" or _FIELDS.get(_squeezed(note), ("",))[0] == field


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.replace("×", "x"))
