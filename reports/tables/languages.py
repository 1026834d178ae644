"""The words of a power table in other languages, put into English."""

import re

_LINK = (
    "(?:kette|antenne|antena|antenna|antennen(?:port|anschluss|ausgang)"
    "|pfad|zweig|sender|ausgang|anschluss|port|puerto|porta|voie"
    "|cha[iî]ne|cadena|cadeia|catena|rama|ramo|branche|sortie|salida|zender|keten)"
)
_ASIAN_LINK = (
    "(?:天[线線]|[链鏈]路?|端口|埠|通路|アンテナ|ポ-ト|系統|チェ-ン|ストリ-ム"
    "|안테나|포트|체인|경로)"
)

# Where two begin at the same letter, the earlier is taken.
_ENGLISH = {
    "per chain": rf"[单單每各][个個根条條一]?(?:{_ASIAN_LINK}|路)|[单單每][个個]?通道"
    rf"|1?{_ASIAN_LINK}(?:1本| ?1개)? ?(?:あたり|当た?り|毎|ごと|分|별|당)"
    rf"|(?:각|단일) ?{_ASIAN_LINK}"
    rf"|(?:pro|je|par|por|per|cada|chaque|ogni|jede[rn]?) (?:sende)?{_LINK}"
    "|на (?:канал|антенну|порт|тракт)|na (?:tor|antenę|port)|anten başına",
    "number of chains": rf"(?:[发發]射|送信|송신)? ?(?:{_ASIAN_LINK}|路|通道)"
    " ?(?:本?[数數][量目]?|개?수)"
    rf"|(?:anzahl(?: der)?|nombre d[e']|n[uú]mero d[ei]) ?(?:sende)?{_LINK}[nes]?"
    r"|(?:antennen|ketten)(?:an)?zahl|liczba (?:torów|anten)|(?:число|количество) антенн",
    "two chains": "[双雙两兩]通道",
    "density": "功率密度|電力密度|電力束密度|전력 ?밀도|leistungs(?:fluss)?dichte"
    "|densité de puissance|densidade? de pot[eê]ncia|densità di potenza",
    "psd": "功率[谱譜]密度|スペクトル密度",
    "eirp": r"等效全向[辐輻]射功率|等価等方[輻放]射電力|pire|эиим"
    r"|(?:(?:effective|equivalent) )?isotropic(?:al+y)? (?:radiated )?power",
    "erp": "有效[辐輻]射功率|(?:effective|equivalent) radiated power",
    "directional gain": "(?:定向|[方指]向性?|合成)(?:增益|利得)|richtgewinn|gain directionnel"
    "|ganancia direccional|지향성 ?이득",
    "beamforming": "波束(?:成[形型]|[赋賦]形)|ビ-ムフォ-ミング|빔 ?포밍|strahlformung"
    "|formation de faisceaux?|conformación de ha(?:z|ces)",
    "gain": "天[线線]增益|增益|利得|ゲイン|이득|(?:antennen)?gewinn|ganancia|ganho|guadagno"
    "|усилени[ея]|zysk|kazanc[ıi]?",
    "field strength": "[场場][强強]|電界強度|feldstärke",
    "duty cycle": "[占佔]空比|デュ-ティ-?比?|듀티|tastverhältnis|tastgrad|rapport cyclique"
    "|ciclo de trabajo",
    "burst": "突[发發]|バ-スト|버스트",
    "frame": "[帧幀]|フレ-ム|프레임",
    "slots": "[时時]隙[数數]?|スロット数?|슬롯 ?수?|zeitschlitze?|intervalles? de temps|ranuras?",
    "typical": "典型[值値]?|代表値|標準値|typisch\\w*|typique|t[ií]pic[ao]",
    "average": "平均|평균|mittlere|moyenne|promedio",
    "setting": "[设設][置定][值値]?|설정값?|einstellung|réglage",
    "target power": "(?:soll|nenn|ziel)leistung",
    "tuneup": "[调調]整功率|[调調][谐諧]功率|チュ-ンアップ|튠업|abgleich(?:wert|leistung)",
    "power": "功率|空中線電力|電力|出力|출력|전력|[a-z]*leistung|puissance"
    "|pot[eê]n[cz]i?a|мощност[ьи]"
    "|pwr|moc|vermogen|güç|gücü",
    "bandwidth": "[带帶频頻][宽寬]|帯域幅|대역폭|bandbreite|largeur de bande|ancho de banda",
    "band": "[频頻]段|周波数帯|バンド|대역|밴드|bande|banda|диапазон",
    "frequency": "[频頻][率点點]|周波数|주파수|[a-z]*frequenza?|fréquence|fre[cq]u[eê]ncia|частота"
    "|częstotliwość|frequentie|frekans",
    "mode": "模式|[调調][制變]|モ-ド|変調|모드|변조|modus|betriebsart|modo|modalità|режим|tryb",
    "channel": "信道|通道|[频頻]道|チャ[ン]?ネル|채널|kanal|canale?|канал",
    "main": "主(?=天[线線]|[路集])",
    "aux": "[副辅輔](?=天[线線]|[路集])",
    "antenna": "天[线線]|アンテナ|空中線|안테나|antennen?|antenas?|aerial|антенн[аы]",
    "chain": "[链鏈]路|通路|端口|系統|チェ-ン|ポ-ト|체인|포트|경로"
    "|(?:sende)?ketten?|(?:sende)?pfade?"
    "|cha[iî]nes?|voies?|cadenas?|puertos?",
    "target": "目[标標]|[标標][称稱]|[额額]定|定格|公称|목표|정격|cible|nominale|objetivo|sollwert"
    "|номинальная",
    "measured": "[实實][测測]|[测測][量定试試]|実測|측정|gemessene?r?|messwert|mesurée?"
    "|medid[ao]|misurata",
    "reading": "[读讀][数數值]|読み値?|指示値|ablesung|lecture|lectura",
    "uncertainty": "不[确確]定度|不確かさ|불확도|(?:mess)?unsicherheit|incertitude|incertidumbre",
    "tolerance": "[容公]差|[误誤]差|(?:許容|允[许許]|容[许許])偏?差|허용 ?[오편]차|공차|오차"
    "|[a-z]*toleranz|tolérance|toler[aâ]ncia|tolleranza|tolerancja|tolerantie|tolerans|допуск",
    "variation": "streuung|dispersi[oó]ne?|ばらつき|バラツキ|산포|波[动動]",
    "deviation": "偏差|편차|abweichung|écart|desviación|desvio|отклонение",
    "cable loss": "[线線][缆纜]?[损損]耗?|[电電][缆纜][损損]耗|ケ-ブル(?:損失?|ロス)|케이블 ?손실"
    "|(?:antennen)?kabel[- ]?(?:dämpfung|verluste?)|pertes? d[eu] câble|pérdidas? del? cable",
    "corrected": "[补補][偿償正]|修正|校正|보정|korrigiert|berücksichtigt|corrigée?s?"
    "|corregid[ao]s?"
    "|compensad[ao]s?",
    "included": "包[含括]|已含|含[むみま]|포함|enthalten|inklusive|inkl"
    "|inclus(?:es?|o)?|incluid[ao]s?",
    "not": "不(?=包?含)|未(?=包?含)|nicht",
    "separation": "[间間]隔距[离離]|離隔距離|이격 ?거리|[评評]估距[离離]|評価距離|평가 ?거리"
    "|(?:trenn|bewertungs|mindest|körper)abstand|séparation|separación",
    "safe": "安全|안전",
    "distance": "距[离離]|거리|abstand|entfernung|dist[aâ]ncia|distanza|расстояние",
    "conducted": "[传傳][导導]|伝導|전도|geleitete?|leitungsgebundene?|conduite|conducida|condotta",
    "output": "[输輸]出|ausgang|sortie|salida|uscita|saída",
    "low": "unten",
    "mid": "mitte|milieu",
    "high": "oben",
    "upper": "上限[值値]?|상한값?|obergrenze|oberer?|supérieure?|superior|haute",
    "lower": "下限[值値]?|하한값?|untergrenze|unterer?|inférieure?|inferior|basse",
    "limit": "限[值値制]|規格値|기준값?|grenzwert|l[ií]mite",
    "max": "最大|最高|최대|maximale?r?|m[aá]xim[ao]|massima",
    "min": "最小|最低|최소",
    "total": "[总總]|之和|合[計计]|합계|gesamt|summe",
    "simultaneously": "同[时時]|동시|gleichzeitig|simultan[eé](?:ment|amente)",
    "temperature": "[温溫]度|온도|temp[eé]ratura?|température",
    "humidity": "[湿濕]度|습도|(?:luft)?feuchte|humidité|humedad",
    "voltage": "[电電][压壓圧]|전압|spannung|tension|tensión",
    "rate": "速率|レ-ト|전송률|datenrate|débit",
    "serial": "序[号號]|[编編][号號]|番号|번호|[样樣][品机機本]|試料|시료|nr|muster"
    "|échantillon|muestra",
    "unit": "[单單単]位|단위|einheit|unité",
    "verdict": "判定|[结結][论論]|판정|bewertung",
    "note": "[备備][注註考]|[注註]|비고"
    "|주(?=[:)])|hinweis|anmerkung|bemerkung|remarque|nota|примечание",
}
_WORDS = list(_ENGLISH)
KNOWN_WORDS = frozenset(" ".join((*_WORDS, "output conducted tx rf")).split())
# Scripts without spaces need no boundary, and may stand right beside a Latin word.
_BOUNDARY = "(?:(?<![a-zà-ÿа-я])|(?![a-zà-ÿа-я]))"
_ANY_WORD = "|".join(f"({words})" for words in _ENGLISH.values())
_FOREIGN = re.compile(f"{_BOUNDARY}(?:{_ANY_WORD}){_BOUNDARY}")


def in_english(text: str) -> str:
    """From plain text. Words that are not known stay as they are."""
    return _FOREIGN.sub(lambda match: f" {_WORDS[(match.lastindex or 1) - 1]} ", text)
