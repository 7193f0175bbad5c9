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
  eachRegion: string;
  total: string;
}

// In the order of `Words`.
const LANGUAGES: Record<string, string> = {
  en: "No data|Map|Cartogram|The area of each region shows its value.|Largest|Play|Pause|Time|Each region|Total",
  de: "Keine Daten|Karte|Kartogramm|Die Fläche jeder Region zeigt ihren Wert.|Am größten|Abspielen|Pause|Zeit|Jede Region|Gesamt",
  es: "Sin datos|Mapa|Cartograma|El área de cada región muestra su valor.|Las mayores|Reproducir|Pausa|Tiempo|Cada región|Total",
  fr: "Pas de données|Carte|Cartogramme|La surface de chaque région montre sa valeur.|Les plus grandes|Lecture|Pause|Temps|Chaque région|Total",
  it: "Nessun dato|Mappa|Cartogramma|L’area di ogni regione mostra il suo valore.|Le più grandi|Riproduci|Pausa|Tempo|Ogni regione|Totale",
  ja: "データなし|地図|カルトグラム|各地域の面積はその値を表します。|上位|再生|一時停止|時間|各地域|合計",
  nl: "Geen gegevens|Kaart|Cartogram|De oppervlakte van elke regio toont de waarde.|Grootste|Afspelen|Pauze|Tijd|Elke regio|Totaal",
  pl: "Brak danych|Mapa|Mapa anamorficzna|Powierzchnia regionu pokazuje jego wartość.|Największe|Odtwórz|Pauza|Czas|Każdy region|Razem",
  pt: "Sem dados|Mapa|Cartograma|A área de cada região mostra o seu valor.|As maiores|Reproduzir|Pausa|Tempo|Cada região|Total",
  zh: "无数据|地图|变形地图|各地区的面积表示其数值。|最大|播放|暂停|时间|每个地区|合计",
};

export function wordsIn(locale: string): Words {
  const list = LANGUAGES[new Intl.Locale(locale).language] ?? LANGUAGES.en;
  const [noData, map, cartogram, explanation, largest, play, pause, time, eachRegion, total] = list.split("|");
  return { noData, map, cartogram, explanation, largest, play, pause, time, eachRegion, total };
}
