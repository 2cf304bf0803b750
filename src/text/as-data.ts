/** JSON that cannot close the tags around it, so that users' text stays text. */
export const asData = (value: unknown) => JSON.stringify(value).replace(/<(?=\/|context)/gi, '\\u003c');
