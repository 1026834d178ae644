"""What axe finds serious or critical on a page."""

from axe_playwright_python.base import AXE_SCRIPT

# Rules that can find nothing so grave are not run, and only the faults leave the browser.
SERIOUS_FAULTS = """async () => {
  const isLesser = (own) => ["minor", "moderate"].includes(own.impact);
  const off = axe._audit.rules.filter(isLesser).map((rule) => [rule.id, { enabled: false }]);
  const options = { resultTypes: ["violations"], iframes: false, rules: Object.fromEntries(off) };
  const { violations } = await axe.run(options);
  const start = (node) => node.html.slice(0, 150);
  return violations
    .filter((own) => !isLesser(own))
    .map((own) => `${own.id} in ${own.nodes.slice(0, 3).map(start).join(", ")}`);
}"""


def serious_faults(page):
    page.evaluate(AXE_SCRIPT)
    return page.evaluate(SERIOUS_FAULTS)
