"""What people call each column, and each unit. Names have no case, spaces or punctuation."""

from itertools import product

_COUNT_OF = "no num number nb nbr nombre total anzahl aantal cantidad qty quantity count"
_BOXES = "cases boxes cartons ctns packages pkgs parcels kartons pakete colli cajas bultos"
_COUNTS = " ".join(map("".join, product(_COUNT_OF.split(), ("", "of", "de"), _BOXES.split())))


def _pointing_up(edge: str) -> str:
    """`length_vertical`, `vertical_l`, `allow_length_up` and the like."""
    ups = ("up", "upright", "vert", "vertical", "senkrecht")
    pairs = [*product((edge, edge[0]), ups), *product(ups, (edge,))]
    pairs += product(ups[1:], edge[0])  # UPH is units per hour
    pairs += product((edge,), ("maybevertical", "canbevertical", "asheight"))
    names = product(("", "allow", "can", "may"), map("".join, pairs), ("", "ok", "allowed"))
    return " ".join(map("".join, names))


def _lying_on(face: str) -> str:
    """`on_side`, `may_lie_on_its_side`, `on_end_ok` and the like."""
    verbs = ("", "lie", "lay", "stand", "load", "place")
    names = product(
        ("", "allow", "can", "may"), verbs, ("on", "onits"), (face,), ("", "ok", "allowed")
    )
    return " ".join(map("".join, names))


# Names after a bar count only if none before it do.
COLUMNS = {
    "id": "id boxid boxno boxnumber cartonid caseid packageid parcelid itemid sscc "
    "编号 編號 箱号 箱號 | box carton case package parcel no nr 序号 序號",
    "sku": "sku skuid skucode article articleno articlenumber itemno itemnumber itemcode partno "
    "partnumber productcode productid artikel artikelnummer artikelnr артикул 货号 貨號 料号 品番 "
    "| item product name itemname productname description bezeichnung 名称 名稱 品名 商品 | code",
    "length": "length l len lng dx sizex länge laenge longueur largo lengte lunghezza comprimento "
    "długość délka длина 长 长度 長 長度 長さ 길이 "
    "| lenght lgth längd lengde længde pituus uzunluk",
    "width": "width w wid wd b breadth dy sizey breite largeur ancho breedte larghezza largura "
    "szerokość šířka ширина 宽 宽度 寬 寬度 幅 너비 "
    "| widht wdth anchura bredd bredde leveys genişlik",
    "height": "height h ht hgt dz sizez höhe hoehe hauteur alto hoogte altezza altura "
    "wysokość výška высота 高 高度 高さ 높이 "
    "| heigth hieght hight höjd høyde højde korkeus yükseklik",
    "depth": "depth d tiefe profondeur 深 深度 奥行 | profundidad profondità diepte глубина",
    "size": "size dimensions dimension dims lxwxh lwh sizelxwxh dimensionslxwxh 尺寸 长宽高 "
    "| abmessungen lxbxh medidas afmetingen габариты",
    "weight": "weight wt wgt mass grossweight grosswt gw gewicht masse poids peso waga hmotnost "
    "вес масса 重 重量 毛重 质量 質量 单重 重さ 무게 | wght vikt vekt vægt paino ağırlık 중량",
    "max_load": "maxload maximumload loadlimit loadcapacity maxtopload topload maxstackweight "
    "maxstackload crushlimit traglast auflast 承重 最大承重 载重 最大载重 耐荷重 "
    "| maxweightontop stacklimitweight loadbearing crushstrength stapellast belastbarkeit",
    "quantity": "quantity qty count pcs pieces units amount menge anzahl stück quantité qté "
    "cantidad aantal quantità quantidade ilość количество 数量 數量 件数 箱数 수량 "
    f"| {_COUNTS} cases boxes cartons ctns packages pkgs parcels kartons colli cajas bultos "
    "qnty quant quantities stk stueck stückzahl nbcolis nombredecolis qtd qtde qtà uds unidades "
    "antal antall množství počet adet kpl колво 個数 个数",
    "upright": "upright keepupright thissideup thiswayup notipping aufrecht 直立 不可倒置 "
    "| donottip donottilt nichtkippen 天地無用",
    "fragile": "fragile fragil frágil zerbrechlich breekbaar kruche "
    "хрупкое хрупкий 易碎 易碎品 割れ物",
    "stackable": "stackable canstack canbestacked stackingallowed stapelbar gerbable empilable "
    "apilable impilabile sovrapponibile empilhável stapelbaar piętrowalne штабелируемый "
    "可堆叠 可堆疊 可堆码 段積み可",
    "unstackable": "unstackable nonstackable notstackable nostack nostacking donotstack dontstack "
    "toponly toploadonly nichtstapelbar nongerbable nonempilable noapilable nonimpilabile "
    "nietstapelbaar 不可堆叠 不可堆疊 禁止堆叠 禁止堆码 上積み禁止",
    "upright_edges": "uprightedges uprightedge verticaledges verticaledge edgesup edgeup upedges "
    "uprightaxes verticalaxes uprightdimensions verticaldimensions allowedvertical "
    "allowedverticaledges alloweduprightedges allowedorientations",
    "length_up": _pointing_up("length"),
    "width_up": _pointing_up("width"),
    "height_up": _pointing_up("height"),
    "on_side": _lying_on("side"),
    "on_end": _lying_on("end"),
    # Only names that leave no doubt which way the numbers run.
    "stack_class": "stackclass stackingclass strengthclass strengthgrade stackabilityclass "
    "loadbearingclass stapelklasse festigkeitsklasse classedegerbage clasedeapilado "
    "堆码等级 堆叠等级 堆疊等級 强度等级",
    "stop": "stop stopno stopnr stopnumber stopseq stopsequence stoporder deliverystop routestop "
    "drop dropno dropnr dropnumber dropseq dropsequence droporder dropoff dropoffsequence "
    "deliveryseq deliverysequence unloadseq unloadsequence unloadorder unloadingsequence "
    "unloadingorder stopp entladereihenfolge abladereihenfolge arrêt parada fermata "
    "卸货顺序 卸貨順序 配送顺序 配送順",
    "order": "orderid ordernumber orderno ordernr auftrag auftragsnummer 订单号 訂單號",
    "x": "x posx xpos positionx xposition",
    "y": "y posy ypos positiony yposition",
    "z": "z posz zpos positionz zposition",
    "pallet": "pallet palletid palletno palletnumber bin container 托盘",
    "step": "step sequence seq",
    "overall_step": "overallstep",
    "station": "station",
    "reason": "reason",
}

# In a cell of `upright_edges`, beside the edges' names.
EDGE_WORDS = {
    "side": "side sides sideways seite côté lado",
    "end": "end ends endways stirnseite bout",
    "upright": "upright base bottom aufrecht debout",
    "any": "any all free alle beliebig",
    "not": "not no never nicht pas",
    "only": "only must nur",
    "filler": "may can lie lay stand on its and or nor but up edge edges vertical ok "
    "auf der und oder aber sur le et ou mais",
}

# Words beside a name that leave its meaning alone, as in `product_weight` or `Kartonhöhe`.
FILLERS = (
    "box carton ctn case cs package packaging packed pkg parcel item product prod article sku unit "
    "outer outside external ext master shipping ship shipped gross actual dim dimension is flag "
    "of the de du del della da do karton paket packstück artikel produkt aussen brutto brut bruto "
    "lordo colis produit caja bulto producto collo doos caixa коробки товара брутто "
    "外箱 纸箱 紙箱 箱 包装 包裝 商品 产品 產品 单箱 單箱"
)
# These do so only beside one kind of column: `weight per box`, but not `quantity per box`.
FILLERS_OF = {
    "weight": "per pro par por each ea pc piece stk stück",
    "quantity": "order ordered total line pick requested delivery bestell liefer commandée 订购",
}

UNITS = {
    "mm": "mm millimetre millimetres millimeter millimeters мм 毫米",
    "cm": "cm cms centimetre centimetres centimeter centimeters см 厘米 公分",
    "m": "m metre metres meter meters м 米",
    "in": 'in inch inches " ” ′′ zoll 英寸',
    "ft": "ft foot feet ' ′ 英尺",
    "g": "g gram grams г 克",
    "kg": "kg kgs kilogram kilograms кг 千克 公斤",
    "lb": "lb lbs pound pounds 磅",
    "oz": "oz ounce ounces",
}

YES = "1 1.0 true t yes y x ✓ ✔ ja j wahr oui vrai sí si sì sim tak ano да 是 はい ○ 예"
NO = "0 0.0 false f no n nein falsch non faux nee não nao nej nie ne нет 否 いいえ 아니오"
