//! The words of survey tables in English, German, French, Spanish and Russian, as [`folded`] leaves them.

use super::units::{Unit, folded};
use std::ops::Range;

/// Words with a space between them. Where a list names a coordinate, an earlier word is the surer one.
#[derive(Clone, Copy)]
pub struct Words(pub &'static str);

pub const X: Words = Words(
    "x х e east easting eastings xcoord xcoordinate x/c rechtswert rechts rw ostwert ost osten est este abscisse \
     abscisa восток востоку восточная lon lng long longitude langengrad laengengrad lange laenge longitud долгота",
);
pub const Y: Words = Words(
    "y у n north northing northings ycoord ycoordinate y/c hochwert hoch hw nordwert nord norden norte ordonnee \
     ordenada север северу северная lat latitude breitengrad breite latitud широта",
);
pub const Z: Words = Words(
    "z h elevation elev el height level alt altitude zcoord высота отметка rl reducedlevel lvl ht elv ele \
     elevations heights levels hohe hoehe hohen kote gelandehohe cote hauteur niveau alti altitudes cota cotas \
     elevacion altura altitud nivel н отм высоты отметки vertical",
);
pub const RADIUS: Words = Words("r radius радиус rayon radio");
pub const DIAMETER: Words = Words("diameter dia diam durchmesser diametre diametro диаметр");
pub const DEPTH: Words = Words(
    "depth depths sounding soundings tiefe wassertiefe lotung profondeur prof sonde profundidad calado sonda sondeo глубина",
);
pub const BASELINE: Words = Words("baseline base bl basis basislinie оп");
pub const LATITUDE: Words = Words("lat latitude breitengrad latitud широта");
/// Alone, these are a length and a breadth as often as they are degrees.
pub const SIZES: Words = Words("lange laenge breite longitud");
/// What may stand beside a coordinate's name and leave it that coordinate.
pub const QUALIFIERS: Words = Words(
    "local grid site plant map utm gk lambert mga osgb state plane ground surface natural existing point pt pos \
     position coord coords coordinate coordinates value adjusted measured observed corrected final ortho \
     orthometric ellipsoid ellipsoidal reduced spot absolute abs rel relative bed bottom fond sohle fondo дна approx up datum asl amsl msl aod od \
     ahd ngf nn nhn u uber lokal lokaler koordinate koord wert coordonnee coordenada coordenadas locale de del du la \
     terrain terreno координата коорд абс абсолютная земли точки к",
);
/// Of a column that numbers or names the rows.
pub const INDEX: Words = Words(
    "# № i id idx index no nr num number row p pt point pointid pointno pointnumber name label unnamed0 номер \
     точка №п/п punkt ptno pno pnt pt# point# pointname ptid fid objectid pid stn punktnummer punktnr pktnr pkt \
     pnr nummer lfdnr n° nº numero nom matricule punto nombre имя пикет №точки номерточки",
);
pub const DESCRIPTION: Words = Words(
    "code codes desc description rawdescription featurecode note notes remark remarks comment layer string date \
     time comments observation observations observaciones bemerkungen remarques примечания punktart beschreibung bemerkung datum remarque codigo descripcion fecha код описание примечание дата",
);
pub const RING: Words =
    Words("ring ringno ringid course belt кольцо пояс schuss anneau virole anillo virola");
/// At the start of a row, these mark a figure worked out from the rows above.
pub const SUMMARY: Words = Words(
    "total totals grandtotal sum mean average avg median min max minimum maximum count stdev итог итого всего \
     сумма среднее мин макс summe gesamt mittelwert mittel somme moyenne suma promedio",
);
pub const ANGLE: Words = Words(
    "angle angles azimuth direction richtung bearing station stations stn theta deg degree degrees ° winkel azimut grad gisement \
     angulo grados estacion угол азимут град образующая",
);
pub const DEGREES: Words = Words("° deg degree degrees grad degres grados град");
/// Of a row or column that says where stations are.
pub const DISTANCE: Words =
    Words("distance dist from aft position pos abstand distancia posicion расстояние");
/// Of a hull's sections, which are numbered as often as they are measured.
pub const STATION: Words = Words(
    "station stations stn sta st section sections frame spant spanten couple cuaderna estacion шпангоут",
);
/// Of a column that names each point's coordinate system.
pub const SYSTEM: Words =
    Words("cs crs srs epsg projection coordinatesystem koordinatensystem csname crsname");
pub const DEVIATION: Words = Words(
    "deviation deviations dev reading readings abweichung abweichungen ecart ecarts desviacion desviaciones \
     отклонение отклонения",
);
pub const UNITS: Words =
    Words("unit units einheit einheiten unite unites unidad unidades единица единицы ед");
/// A note with one of these speaks of every length in the table.
pub const ALL: Words = Words("all dimensions alle masse toutes dimensiones todas medidas все размеры");
/// A title block gives these, in units that say nothing of the table's.
pub const PARTICULARS: Words = Words(
    "diameter thickness step spacing interval scale accuracy tolerance precision error capacity antenna \
     instrument target durchmesser dicke genauigkeit diametre epaisseur diametro espesor диаметр толщина шаг точность",
);
/// What leads up to a unit in a sentence.
pub const IN: Words = Words("in en в");

impl Words {
    pub fn position(self, word: &str) -> Option<usize> {
        self.0.split(' ').position(|own| own == word)
    }

    pub fn has(self, word: &str) -> bool {
        self.position(word).is_some()
    }

    pub fn has_any(self, words: &[String]) -> bool {
        words.iter().any(|word| self.has(word))
    }
}

/// The words of a text, folded.
pub fn of(text: &str) -> Vec<String> {
    let is_gap = |c: char| !c.is_alphanumeric() && !"°#№%".contains(c);
    folded(text).split(is_gap).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// The longest run of `words` that `name` takes for a unit. `in` is one only at their end.
pub fn unit_among(words: &[String], name: fn(&str) -> Option<Unit>) -> Option<(Range<usize>, Unit)> {
    let runs = (1..=words.len().min(4))
        .rev()
        .flat_map(|count| (count..=words.len()).map(move |end| end - count..end));
    let mut runs = runs.filter(|run| words[run.start] != "in" || run.start + 1 == words.len());
    // Initials are no unit: `c m` is not `cm`.
    let is_spelt = |run: &Range<usize>, text: &str| run.len() == 1 || text.len() > run.len();
    runs.find_map(|run| {
        Some((run.clone(), name(Some(&words[run.clone()].concat()).filter(|text| is_spelt(&run, text))?)?))
    })
}
