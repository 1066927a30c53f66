// Mantine inputs bound to the view. They report only what the user does, never a redraw.
(() => {
  const L = window.Litho;
  const h = React.createElement;
  const M = () => window.MantineCore;
  const TYPING_PAUSE_MS = 700;
  const SEARCHABLE_FROM = 10;

  const Help = (window.lithoscope.Help = ({ text }) => {
    const [open, setOpen] = React.useState(false);
    const mark = h("button", { className: "help", "aria-label": "Help", onClick: () => setOpen(!open) }, "?");
    if (!open) return mark;
    const paragraph = (line, n) =>
      h("p", { key: n }, ...line.split("`").map((part, odd) => (odd % 2 ? h("code", null, part) : part)));
    const { Popover } = M();
    return h(
      Popover,
      { opened: true, onDismiss: () => setOpen(false), width: 360, shadow: "md", trapFocus: true },
      h(Popover.Target, null, mark),
      h(Popover.Dropdown, { className: "help-text" }, text.split("\n").map(paragraph)),
    );
  });

  window.lithoscope.Section = ({ title, folded, help, children }) => {
    const [open, setOpen] = React.useState(!folded);
    return h(
      "section",
      { className: "section" },
      h(
        "h3",
        null,
        h("button", { "aria-expanded": open, onClick: () => setOpen(!open) }, title),
        help && h(Help, { text: help }),
      ),
      open && h("div", { className: "section-body" }, children),
    );
  };

  // Mantine keeps "" for "nothing chosen", so the option with that value travels as this.
  const NONE = "\u0000";
  const options = (props) => props.options.map(({ value, label }) => ({ value: value || NONE, label }));
  const lists = (props) => ({
    data: options(props),
    searchable: props.options.length >= SEARCHABLE_FROM,
    maxDropdownHeight: 320,
    comboboxProps: { keepMounted: false, shadow: "md", width: "max-content", position: "bottom-start" },
  });

  const INPUTS = {
    select: (props, value, commit) => [
      M().Select,
      {
        ...lists(props),
        value: value || NONE,
        allowDeselect: false,
        onFocus: (event) => event.target.select(),
        onChange: (chosen) => (commit(chosen === NONE ? "" : chosen), document.activeElement?.blur()),
      },
    ],
    multi: (props, value, commit) => [
      M().MultiSelect,
      { ...lists(props), value, onChange: commit, placeholder: value.length ? "" : props.placeholder },
    ],
    segmented: (props, value, commit) => [
      "div",
      {
        className: "segments",
        role: "group",
        children: props.options.map((option) =>
          h(
            "button",
            {
              key: option.value,
              disabled: props.disabled,
              "aria-pressed": option.value === value,
              onClick: () => commit(option.value),
            },
            option.label,
          ),
        ),
      },
    ],
    switch: (props, value, commit) => [
      M().Switch,
      { checked: value, label: props.label, onChange: (event) => commit(event.target.checked) },
    ],
    slider: (props, value, commit, type) => [
      M().Slider,
      { value, min: props.min, max: props.max, step: props.step, label: null, size: "sm",
        thumbLabel: props.label, onChange: props.live ? commit : type, onChangeEnd: commit },
    ],
    colour: (props, value, commit, type) => [M().ColorInput, { value, onChange: type, onChangeEnd: commit }],
    text: (props, value, commit, type) => [
      props.lines ? M().Textarea : M().TextInput,
      {
        value: value ?? "",
        rows: props.lines,
        placeholder: props.placeholder,
        inputMode: props.kind === "number" ? "decimal" : undefined,
        onChange: (event) => type(event.target.value),
        onBlur: (event) => commit(event.target.value),
        onKeyDown: (event) => {
          if (event.key !== "Enter" || (props.lines && !event.ctrlKey)) return;
          commit(event.target.value);
          if (props.enter) L.act(props.enter);
        },
      },
    ],
  };
  INPUTS.number = INPUTS.text;

  // Undefined if the text is not a number.
  const parse = (props, entry) => {
    if (props.kind !== "number") return entry;
    const text = String(entry ?? "").trim();
    if (text === "") return null;
    return Number.isFinite(Number(text)) ? Number((Number(text) * props.scale).toPrecision(10)) : undefined;
  };

  window.lithoscope.Field = (props) => {
    const [value, setValue] = React.useState(props.value);
    const box = React.useRef(null);
    const own = React.useRef({}).current;
    const given = JSON.stringify(props.value);
    React.useEffect(() => {
      own.sent = JSON.stringify(parse(props, props.value));
      if (own.typing && box.current.contains(document.activeElement)) return;
      setValue(props.value);
    }, [given, props.name, props.reset]);
    React.useEffect(() => () => clearTimeout(own.timer), []);
    React.useEffect(() => {
      if (!props.draft) return;
      L.drafts[props.name] = parse(props, value) ?? null;
      return () => delete L.drafts[props.name];
    }, [value, props.draft, props.name]);

    const send = (entry) => {
      clearTimeout(own.timer);
      const parsed = parse(props, entry);
      if (props.draft || parsed === undefined || JSON.stringify(parsed) === own.sent) return;
      own.sent = JSON.stringify(parsed);
      if (props.action) L.act(props.action, { value: parsed });
      else L.set({ [props.name]: parsed === null || typeof parsed === "string" ? parsed : own.sent });
    };
    const commit = (entry) => ((own.typing = false), setValue(entry), send(entry));
    const type = (entry) => {
      own.typing = true;
      setValue(entry);
      clearTimeout(own.timer);
      if (props.kind === "number" && !props.action) own.timer = setTimeout(send, TYPING_PAUSE_MS, entry);
    };

    const [Input, inputProps] = INPUTS[props.kind](props, value, commit, type);
    const common = Input === "div" ? {} : { size: "xs", disabled: props.disabled };
    if (parse(props, value) === undefined) common.error = "Not a number";
    const labelled = props.label && props.kind !== "switch";
    return h(
      "div",
      { className: `field ${props.kind}`, id: props.id, title: props.help, ref: box, style: { "--width": props.width && `${props.width}px` } },
      labelled &&
        h("label", null, props.label, props.kind === "slider" && h("b", null, value), props.unit && h("small", null, props.unit)),
      h(Input, { "aria-label": props.label || props.placeholder || props.name, ...common, ...inputProps }),
    );
  };
})();
