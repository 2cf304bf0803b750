/** The first JSON list or object in a reply, whatever surrounds it. */
export function jsonIn(text: string): unknown {
  for (const { 0: open, index } of text.matchAll(/[[{]/g)) {
    try {
      return JSON.parse(text.slice(index, text.lastIndexOf(open === '[' ? ']' : '}') + 1));
    } catch {
      // A bracket in the prose; the JSON may start later.
    }
  }
  return undefined;
}

const STARTS =
  /^\s*(?:--.*\n\s*|\/\*[^]*?\*\/\s*)*\(?\s*(select|with|from|pivot|unpivot|describe|summarize|values|show|insert|update|delete|drop|create|alter|copy)\b/i;

function inJson(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const named = Object.entries(value).find(
    ([key, text]) => /sql|query/i.test(key) && typeof text === 'string' && STARTS.test(text),
  );
  return (named?.[1] as string | undefined) ?? Object.values(value).map(inJson).find(Boolean);
}

/** From the first line that reads as SQL, not as a sentence that happens to start with "With", to where prose resumes. */
function bare(text: string): string | undefined {
  const start =
    /(?:^[ \t]*|:[ \t]+)(SELECT\b|FROM\b|PIVOT\b|SUMMARIZE\b|DESCRIBE\b|[Ss]elect\b(?=[^.]*?(?:\.\w[^.]*?)*\b[Ff]rom\b[^.\n]*(?:\.\w.*)?$)|[Ww](?:ITH|ith)\s+(?:\w+\s+)?\S+\s+(?:AS|as)\s*\()/m.exec(
      text,
    );
  if (!start) return undefined;
  const rest = text.slice(start.index + start[0].length - start[1]!.length);
  const prose =
    /\n\s*\n(?!\s*(?:[(),]|--|(?:select|from|where|group|order|having|qualify|limit|union|except|intersect|(?:left |inner )?join)\b|\w+\s+as\s*\())|\n(?=[A-Z][a-z]+(?: [a-z']+){2,}.*[.:!]\s*$)/im.exec(
      rest.replace(/'(?:[^']|'')*'(?!\w)/g, (quoted) => 'x'.repeat(quoted.length)),
    );
  return rest.slice(0, prose?.index).replace(/;(?=[^']*$)[^]*/, '');
}

/** The query in a reply: fenced, tagged, in JSON or bare. Of several, the last, since replies correct themselves. */
export function sqlIn(reply: string): string | undefined {
  const text = reply.replace(/<think>[^]*?<\/think>/g, '').replace(/\r\n?/g, '\n');
  const fences = [...text.matchAll(/(```|~~~)(?:(\w*)[ \t]*\n|(sql) )?([^]*?)(?:\1|$)/gi)].map((match) => ({
    language: match[2] ?? match[3] ?? '',
    body: match[4]!,
  }));
  const tagged = [...text.matchAll(/<(sql|query|sql_query)>([^]*?)<\/\1>|\[SQL\]([^]*?)\[\/SQL\]/gi)].map(
    (match) => match[2] ?? match[3]!,
  );
  const found =
    (
      fences.findLast(({ language, body }) => /sql|duck/i.test(language) && body.trim()) ??
      fences.findLast(({ body }) => STARTS.test(body))
    )?.body ??
    tagged.at(-1) ??
    inJson(jsonIn(text)) ??
    /`(select\b[^`]+\bfrom\b[^`]+)`/i.exec(text)?.[1] ??
    bare(text);
  return found?.trim() || undefined;
}
