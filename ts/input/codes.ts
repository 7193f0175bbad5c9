/** Lists that give one place several codes. They are packed into strings to keep every bundle small. */

import type { Key } from "../types/input.js";
import type { CodeListName } from "../types/join.js";
import { plainKey } from "./keys.js";

/** ISO 3166-1: numeric, alpha-3 and alpha-2. */
const COUNTRIES =
  "004AFGAF008ALBAL010ATAAQ012DZADZ016ASMAS020ANDAD024AGOAO028ATGAG031AZEAZ032ARGAR036AUSAU040AUTAT044BHSBS048BHRBH" +
  "050BGDBD051ARMAM052BRBBB056BELBE060BMUBM064BTNBT068BOLBO070BIHBA072BWABW074BVTBV076BRABR084BLZBZ086IOTIO090SLBSB" +
  "092VGBVG096BRNBN100BGRBG104MMRMM108BDIBI112BLRBY116KHMKH120CMRCM124CANCA132CPVCV136CYMKY140CAFCF144LKALK148TCDTD" +
  "152CHLCL156CHNCN158TWNTW162CXRCX166CCKCC170COLCO174COMKM175MYTYT178COGCG180CODCD184COKCK188CRICR191HRVHR192CUBCU" +
  "196CYPCY203CZECZ204BENBJ208DNKDK212DMADM214DOMDO218ECUEC222SLVSV226GNQGQ231ETHET232ERIER233ESTEE234FROFO238FLKFK" +
  "239SGSGS242FJIFJ246FINFI248ALAAX250FRAFR254GUFGF258PYFPF260ATFTF262DJIDJ266GABGA268GEOGE270GMBGM275PSEPS276DEUDE" +
  "288GHAGH292GIBGI296KIRKI300GRCGR304GRLGL308GRDGD312GLPGP316GUMGU320GTMGT324GINGN328GUYGY332HTIHT334HMDHM336VATVA" +
  "340HNDHN344HKGHK348HUNHU352ISLIS356INDIN360IDNID364IRNIR368IRQIQ372IRLIE376ISRIL380ITAIT384CIVCI388JAMJM392JPNJP" +
  "398KAZKZ400JORJO404KENKE408PRKKP410KORKR414KWTKW417KGZKG418LAOLA422LBNLB426LSOLS428LVALV430LBRLR434LBYLY438LIELI" +
  "440LTULT442LUXLU446MACMO450MDGMG454MWIMW458MYSMY462MDVMV466MLIML470MLTMT474MTQMQ478MRTMR480MUSMU484MEXMX492MCOMC" +
  "496MNGMN498MDAMD499MNEME500MSRMS504MARMA508MOZMZ512OMNOM516NAMNA520NRUNR524NPLNP528NLDNL531CUWCW533ABWAW534SXMSX" +
  "535BESBQ540NCLNC548VUTVU554NZLNZ558NICNI562NERNE566NGANG570NIUNU574NFKNF578NORNO580MNPMP581UMIUM583FSMFM584MHLMH" +
  "585PLWPW586PAKPK591PANPA598PNGPG600PRYPY604PERPE608PHLPH612PCNPN616POLPL620PRTPT624GNBGW626TLSTL630PRIPR634QATQA" +
  "638REURE642ROURO643RUSRU646RWARW652BLMBL654SHNSH659KNAKN660AIAAI662LCALC663MAFMF666SPMPM670VCTVC674SMRSM678STPST" +
  "682SAUSA686SENSN688SRBRS690SYCSC694SLESL702SGPSG703SVKSK704VNMVN705SVNSI706SOMSO710ZAFZA716ZWEZW724ESPES728SSDSS" +
  "729SDNSD732ESHEH740SURSR744SJMSJ748SWZSZ752SWESE756CHECH760SYRSY762TJKTJ764THATH768TGOTG772TKLTK776TONTO780TTOTT" +
  "784AREAE788TUNTN792TURTR795TKMTM796TCATC798TUVTV800UGAUG804UKRUA807MKDMK818EGYEG826GBRGB831GGYGG832JEYJE833IMNIM" +
  "834TZATZ840USAUS850VIRVI854BFABF858URYUY860UZBUZ862VENVE876WLFWF882WSMWS887YEMYE894ZMBZM";
/** Codes of Eurostat, the World Bank, Natural Earth, GADM and Our World in Data that ISO does not have. */
const OTHER_COUNTRY_CODES = "el GRC,uk GBR,sds SSD,psx PSE,sah ESH,xk XKX,xkx XKX,xkk XKX,xko XKX,kos XKX,owidkos XKX";
/** FIPS 5-2: the number, the postal code and the name. */
const US_STATES =
  "01ALAlabama02AKAlaska04AZArizona05ARArkansas06CACalifornia08COColorado09CTConnecticut10DEDelaware" +
  "11DCDistrict of Columbia12FLFlorida13GAGeorgia15HIHawaii16IDIdaho17ILIllinois18INIndiana19IAIowa20KSKansas" +
  "21KYKentucky22LALouisiana23MEMaine24MDMaryland25MAMassachusetts26MIMichigan27MNMinnesota28MSMississippi" +
  "29MOMissouri30MTMontana31NENebraska32NVNevada33NHNew Hampshire34NJNew Jersey35NMNew Mexico36NYNew York" +
  "37NCNorth Carolina38NDNorth Dakota39OHOhio40OKOklahoma41OROregon42PAPennsylvania44RIRhode Island" +
  "45SCSouth Carolina46SDSouth Dakota47TNTennessee48TXTexas49UTUtah50VTVermont51VAVirginia53WAWashington" +
  "54WVWest Virginia55WIWisconsin56WYWyoming60ASAmerican Samoa66GUGuam69MPNorthern Mariana Islands72PRPuerto Rico" +
  "78VIVirgin Islands";

export interface CodeList {
  name: CodeListName;
  /** The same text for all the codes of one place, or `undefined` for a key that is not on the list. */
  codeOf(key: Key): string | undefined;
}

let countries: Map<string, string> | undefined;
let states: Map<string, string> | undefined;

/** The alpha-3 code for any code of a country. */
export function countryCode(key: Key): string | undefined {
  if (!countries) {
    countries = new Map(OTHER_COUNTRY_CODES.split(",").map((pair) => pair.split(" ") as [string, string]));
    for (const [, ...codes] of COUNTRIES.matchAll(/(...)(...)(..)/g)) {
      for (const code of codes) countries.set(plainKey(code), codes[1]);
    }
  }
  return countries.get(plainKey(key));
}

/** The postal code for any code of a US state, or for its name. */
export function stateCode(key: Key): string | undefined {
  if (!states) {
    states = new Map();
    for (const [, fips, postal, name] of US_STATES.matchAll(/(\d\d)(..)(\D+)/g)) {
      for (const code of [fips, postal, name, `US${fips}`, `US${postal}`]) states.set(plainKey(code), postal);
    }
  }
  return states.get(plainKey(key));
}

/** The name for any code of a US state. */
export function stateName(key: Key): string | undefined {
  const postal = stateCode(key);
  return postal && new RegExp(`\\d${postal}(\\D+)`).exec(US_STATES)?.[1];
}

/** A Census GEO_ID, such as 0500000US08001, ends in the FIPS code. */
function usCode(key: Key): string | undefined {
  const code = /^\d{3}\w{4}US(\d{2,})$/.exec(String(key).trim())?.[1] ?? key;
  // Leading zeros count as digits: "0101" is a district of Alabama.
  return stateCode(code) ?? (/^\W*\d{4,}(\.0+)?\s*$/.test(String(code)) ? plainKey(code) : undefined);
}

export const CODE_LISTS: CodeList[] = [
  { name: "iso-3166", codeOf: countryCode },
  { name: "us-fips", codeOf: usCode },
];
