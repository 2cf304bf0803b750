/** A tool's note on a column's type, as in `Age<gx:number>`, and pictures. */
const DECORATION = /<\w+(:\w+)?>|[\p{Extended_Pictographic}\p{Emoji_Modifier}]|\u200d|\ufe0f/gu;
/** A form's question that only asks for a thing: "What is your age?" */
const ASKS_FOR = /^what(?:['’]s| is| was| are) (?:your|the) ([^?]+)\??/i;

/** A heading without what is no part of its name. */
export function plainHeading(heading: string): string {
  const bare = heading.replace(DECORATION, '').replace(/\s+/g, ' ').trim();
  return bare.replace(ASKS_FOR, '$1') || heading;
}
