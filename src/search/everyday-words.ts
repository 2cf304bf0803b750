import { singular } from '../text/words';
import { STOP_WORDS } from './terms';

/** Words that questions use for their own sake, whatever the data is about. */
const EVERYDAY = new Set(
  `above across after again against age ago along already always among amount another answer area around average away back bad based before begin
  below best better between big bigger biggest bottom break bring call called case change city class code combined come common compare contain
  corresponding count country current currently data date day description detail difference different distinct down during early earliest end
  ever everything except far few fewer fewest figure first following full go good great greater greatest group half head help here high higher highest
  home id include including increase information just keep kind know known large larger largest last late later latest left less level life like line little
  live long longer longest look low lower lowest made main make max maximum may mean middle min minimum month name named near need never new next
  none now number off often old older oldest once only order other out over overall own part past people per percent percentage person place point
  put range rank rate ratio real recent record result right run same say second see set several short shorter shortest should side since single size
  small smaller smallest sort sorted start state still sum take thing third through time today together too top total type under unique until up use used
  value very want way week well while why within without work world year yet young younger youngest
  two three four five six seven eight nine ten`.split(/\s+/),
);

export const isEveryday = (word: string) => STOP_WORDS.has(word) || EVERYDAY.has(word) || EVERYDAY.has(singular(word));
