// Every supported browser has Map.groupBy; Node 20, which runs the unit tests, does not.
Map.groupBy ??= (items, keyOf) => {
  const groups = new Map();
  for (const [i, item] of [...items].entries()) {
    const key = keyOf(item, i);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
};
