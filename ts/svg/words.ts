/** Translations of the few words that the library itself puts in a picture. */

export interface Words {
  noData: string;
  map: string;
  cartogram: string;
  /** What a cartogram is, for those who cannot see it. */
  explanation: string;
  largest: string;
  play: string;
  pause: string;
  time: string;
}

// In the order of `Words`.
const LANGUAGES: Record<string, string> = {
  en: "No data|Map|Cartogram|The area of each region shows its value.|Largest|Play|Pause|Time",
  de: "Keine Daten|Karte|Kartogramm|Die Fläche jeder Region zeigt ihren Wert.|Am größten|Abspielen|Pause|Zeit",
  es: "Sin datos|Mapa|Cartograma|El área de cada región muestra su valor.|Las mayores|Reproducir|Pausa|Tiempo",
  fr: "Pas de données|Carte|Cartogramme|La surface de chaque région montre sa valeur.|Les plus grandes|Lecture|Pause|Temps",
  it: "Nessun dato|Mappa|Cartogramma|L’area di ogni regione mostra il suo valore.|Le più grandi|Riproduci|Pausa|Tempo",
  ja: "データなし|地図|カルトグラム|各地域の面積はその値を表します。|上位|再生|一時停止|時間",
  nl: "Geen gegevens|Kaart|Cartogram|De oppervlakte van elke regio toont de waarde.|Grootste|Afspelen|Pauze|Tijd",
  pl: "Brak danych|Mapa|Mapa anamorficzna|Powierzchnia regionu pokazuje jego wartość.|Największe|Odtwórz|Pauza|Czas",
  pt: "Sem dados|Mapa|Cartograma|A área de cada região mostra o seu valor.|As maiores|Reproduzir|Pausa|Tempo",
  zh: "无数据|地图|变形地图|各地区的面积表示其数值。|最大|播放|暂停|时间",
};

export function wordsIn(locale: string): Words {
  const list = LANGUAGES[new Intl.Locale(locale).language] ?? LANGUAGES.en;
  const [noData, map, cartogram, explanation, largest, play, pause, time] = list.split("|");
  return { noData, map, cartogram, explanation, largest, play, pause, time };
}
