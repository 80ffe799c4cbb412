import { logIn, session } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { attempt, busy } from "../parts/dialog.js";
import { focusOn, textField } from "../parts/fields.js";
import { choices, notice } from "../parts/widgets.js";

const WAY = "slicewright.login";

export function loginPage() {
  const values = { token: "", username: "", password: "" };
  let way = localStorage.getItem(WAY) ?? "token", error = null;

  async function submit() {
    const { token, username, password } = values;
    await logIn(way === "token" ? { token } : { username, password });
    localStorage.setItem(WAY, way);
    Object.assign(values, { token: "", password: "" });
    error = null;
    focusOn("main");
  }

  const secret = { type: "password", required: true };
  const view = () =>
    h("main.login",
      h("form.card", { onsubmit: () => attempt("log in", submit, (failure) => (error = failure.message)) },
        h("h1.brand", h("img", { src: "console/icon.svg", alt: "", width: 30, height: 30 }), "Slicewright"),
        session.ended && notice("wait", "Your session has ended. Log in to go on where you were."),
        choices("Log in with", [["token", "Token"], ["password", "Name and password"]], way, (chosen) => ([way, error] = [chosen, null])),
        way === "token"
          ? h("div.stack", { key: "token" }, textField("Token", values, "token", { ...secret, autofocus: true, error,
            hint: ["The first one is in the file ", h("code", "token"), ", whose path ", h("code", "slicewright up"), " prints."] }))
          : h("div.stack", { key: "password" },
            textField("User name", values, "username", { autocomplete: "username", required: true, autofocus: true }),
            textField("Password", values, "password", { ...secret, autocomplete: "current-password", error,
              hint: ["Add a user with ", h("code", "slicewright users add NAME"), "."] })),
        h("span.unseen", { role: "alert" }, error),
        h("button.primary", busy("log in"), "Log in")));
  return { view };
}
