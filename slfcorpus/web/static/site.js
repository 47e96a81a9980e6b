"use strict";

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];

function say(message) {
  one("#status").textContent = message;
  setTimeout(() => (one("#status").textContent = ""), 2500);
}

// Checkboxes keep their state from page to page, where the browser allows storage.
for (const box of all("[data-row], #keys")) {
  const key = `slf.${box.dataset.row ?? box.dataset.page}`;
  try {
    box.checked = JSON.parse(localStorage.getItem(key)) ?? box.checked;
    box.addEventListener("change", () => localStorage.setItem(key, box.checked));
  } catch {
    box.checked = box.defaultChecked;
  }
}

for (const button of all("[data-copy], [data-source]")) {
  // Fetched ahead of the click, since some browsers allow copying only at that very moment.
  const load = async () => (button.dataset.copy ??= await (await fetch(button.dataset.source)).text());
  button.addEventListener("pointerenter", load);
  button.addEventListener("focus", load);
  button.addEventListener("click", async () => {
    if (button.dataset.copy === undefined) await load();
    // This works on pages that are not served securely too, unlike navigator.clipboard.
    const fill = (event) => {
      event.clipboardData.setData("text/plain", button.dataset.copy);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    say(document.execCommand("copy") ? "Copied." : "This browser does not allow copying.");
    document.removeEventListener("copy", fill);
  });
}

function playSentences(player) {
  let playing = null;
  const mark = (sentence) => {
    playing?.classList.remove("playing");
    playing = sentence;
    playing?.classList.add("playing");
  };
  // `timeupdate` alone comes too seldom to stop between two sentences.
  setInterval(() => playing && player.currentTime >= +playing.dataset.end && player.pause(), 20);
  player.addEventListener("pause", () => player.paused && mark(null));
  for (const sentence of all("[data-start]")) {
    sentence.addEventListener("click", (event) => {
      const isButton = event.target.closest(".play");
      if (!isButton && (event.target.closest("a, button") || !getSelection().isCollapsed)) return;
      if (sentence === playing) return player.pause();
      player.currentTime = +sentence.dataset.start;
      mark(sentence);
      player.play().catch((error) => {
        if (error.name === "AbortError") return;
        mark(null);
        say("This browser cannot play the recording.");
      });
    });
  }
}

// The longest key wins, so each new keystroke is read together with those just before it.
function typeInScript(input, box) {
  const keys = new Map(Object.entries(JSON.parse(box.dataset.keys)));
  const longest = Math.max(...[...keys.keys()].map((key) => key.length));
  const decode = (strokes) => {
    let text = "";
    while (strokes) {
      let size = Math.min(longest, strokes.length);
      while (size > 1 && !keys.has(strokes.slice(0, size))) size--;
      text += keys.get(strokes.slice(0, size)) ?? strokes[0];
      strokes = strokes.slice(size);
    }
    return text.normalize("NFC");
  };
  let run = null;
  input.addEventListener("input", (event) => {
    const mode = input.form.elements.mode?.value ?? "form";
    const isWanted = box.checked && (mode === "form" || mode === "loose");
    if (!isWanted || event.inputType !== "insertText" || !event.data) return (run = null);
    const caret = input.selectionStart;
    const start = caret - event.data.length;
    if (!run || input.value.slice(run.start, start) !== decode(run.strokes)) {
      run = { start, strokes: "" };
    }
    run.strokes += event.data;
    input.setRangeText(decode(run.strokes), run.start, caret, "end");
  });
}

if (one("#player")) playSentences(one("#player"));
if (one("#keys")) typeInScript(one("#typed"), one("#keys"));
for (const choice of all("form select")) {
  choice.addEventListener("change", () => choice.form.requestSubmit());
}
addEventListener("beforeprint", () => all(".about, .relation").forEach((each) => (each.open = true)));
