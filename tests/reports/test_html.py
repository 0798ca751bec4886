import html
import json
import os
import re
import subprocess
from html.parser import HTMLParser

import pytest
from lotkacheck.reports.document.building import build_document
from lotkacheck.reports.html.mathml import to_mathml
from lotkacheck.reports.html.page import render_html
from lotkacheck.theorems.run import Run, Settings

# A window cannot be as narrow as a phone, but a frame can. The frame shares this page's origin.
DRIVER = """<!DOCTYPE html><meta charset="utf-8"><pre></pre>
<iframe style="width: 360px; height: 700px" srcdoc="REPORT" onload="look(this)"></iframe>
"""
LOOK = """<script>
function look(frame) {
  const page = frame.contentDocument, seen = {};
  const shown = () => [...page.querySelectorAll("article")].filter(a => a.offsetHeight);
  seen.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
  const [above, below] = [...page.querySelector("mfrac").children].map(
    part => part.getBoundingClientRect());
  seen.stacked = above.bottom <= below.top;
  seen.figure = page.querySelector("svg").getBoundingClientRect().width;
  seen.all = shown().length;
  page.querySelector("button[value=rounding]").click();
  seen.filtered = shown().map(a => a.dataset.verdict);
  page.addEventListener("click", event => event.preventDefault());
  page.querySelector("#findings a").click();
  seen.restored = shown().length;
  document.querySelector("pre").textContent = JSON.stringify(seen);
}
</script>"""


class Parsed(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(str(text))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def document(sample, hostile, oversized):
    sections = sample.sections + hostile.sections + oversized.sections
    return build_document(Run(sections, Settings()), ["lotkacheck", "check"])


@pytest.fixture(scope="module")
def page(document):
    return render_html(document)


def test_users_text_comes_out_as_typed(page, hostile_text):
    parsed = Parsed(page)
    assert [tag for tag, _ in parsed.tags].count("script") == 1
    visible = re.sub("[\x00\x1b\u202e]", lambda c: f"[U+{ord(c[0]):04X}]", hostile_text)
    assert visible in parsed.text
    assert not re.search("[\x00\x1b\u202e]", page)


def test_every_reference_stays_in_the_file_and_finds_one_target(page):
    tags = [attributes for _, attributes in Parsed(page).tags]
    ids = [attributes["id"] for attributes in tags if "id" in attributes]
    links = [v for attributes in tags for k, v in attributes.items() if k.endswith(("href", "src"))]
    links += re.findall(r"url\((.*?)\)", page)
    assert len(ids) == len(set(ids))
    assert len(links) > 20
    assert set(links) <= {f"#{name}" for name in ids}


def test_every_formula_becomes_mathml(page):
    assert page.count('<div class="formula"><math') == page.count('<div class="formula">') > 10


def test_an_analysis_has_figures_and_no_filter(analysis):
    tags = [tag for tag, _ in Parsed(render_html(build_document(analysis, []))).tags]
    assert tags.count("svg") == 3
    assert "button" not in tags


def test_each_matrix_has_brackets_of_its_own_height():
    matrix = r"\begin{bmatrix} 1 \end{bmatrix}"
    assert len(re.findall(r"<mrow><mo[^>]*>\[</mo><mtable", to_mathml(f"{matrix}, {matrix}"))) == 2


def test_text_inside_a_formula_stays_text():
    parsed = Parsed(to_mathml(r"x < \text{<script>a\_b \& \{c\} \$ \textbackslash{}}"))
    assert parsed.text.replace("\xa0", " ") == "x<<script>a_b & {c} $ \\"
    assert {tag for tag, _ in parsed.tags} == {"math", "mi", "mo", "mtext", "wbr"}


@pytest.mark.parametrize("latex", [r"\left( <b>", r"\nonsense x"])
def test_a_formula_that_cannot_be_converted_shows_its_source(latex):
    assert to_mathml(latex) == f"<code>{html.escape(latex)}</code>"


def test_in_a_browser_it_fits_a_phone_and_filters(page, document, tmp_path, program):
    browser = program("chromium", "chromium-browser", "google-chrome")
    driver = tmp_path / "driver.html"
    head, frame = DRIVER.replace("REPORT", html.escape(page)).split("\n", 1)
    driver.write_text(head + LOOK + frame, encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += [f"--user-data-dir={tmp_path / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    command = [browser, *flags, "--dump-dom", driver.as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()
    seen = json.loads(re.search("<pre>(.*?)</pre>", dom)[1])
    assert 250 < seen.pop("figure") <= 360
    count = len(document.cards)
    assert seen == {
        "overflow": 0,
        "stacked": True,
        "all": count,
        "filtered": ["rounding"],
        "restored": count,
    }
