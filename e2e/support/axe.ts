import AxeBuilder from '@axe-core/playwright';

async function inTheme(page, colorScheme, axe) {
  await page.emulateMedia({ colorScheme });
  await page.evaluate(async () => {
    await new Promise((resume) => requestAnimationFrame(() => requestAnimationFrame(resume)));
    const ending = document.getAnimations().filter((one) => one.effect.getTiming().iterations === 1);
    await Promise.allSettled(ending.map((one) => one.finished));
  });
  // The legacy mode opens no second page.
  return (await axe.setLegacyMode().analyze()).violations;
}

/** What axe finds serious on the page as it stands: colours in the dark theme, and everything in the light one. */
export async function violations(page) {
  return [
    ...(await inTheme(page, 'dark', new AxeBuilder({ page }).withRules('color-contrast'))),
    ...(await inTheme(page, 'light', new AxeBuilder({ page }))),
  ]
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
    );
}
