// The searchable well list. The highlight moves at once, before the server has answered.
(() => {
  const L = window.Litho;
  const h = React.createElement;
  const plain = (name) => name.toLowerCase().replace(/[\s/_-]/g, "");

  const Row = React.memo(({ name, lacks, current }) =>
    h(
      "button",
      {
        className: lacks ? "well lacking" : "well",
        role: "option",
        title: lacks ? `${name}: ${lacks}` : name,
        tabIndex: current ? 0 : -1,
        "aria-selected": current,
        ref: (element) => current && element?.scrollIntoView({ block: "nearest" }),
        onClick: () => choose(name),
      },
      h("span", null, name),
      lacks && h("small", null, lacks),
    ),
  );

  const choose = (name) => {
    if (name === L.well && name === L.view.well) return;
    L.well = name;
    L.set({ well: name });
  };

  window.lithoscope.WellList = ({ wells }) => {
    const [search, setSearch] = React.useState("");
    const current = L.use(() => L.well);
    const shown = wells.filter(([name]) => plain(name).includes(plain(search)));
    L.stepWell = (step) => {
      const next = shown[shown.findIndex(([name]) => name === L.well) + step];
      if (next) choose(next[0]);
    };
    return h(
      React.Fragment,
      null,
      h("input", {
        type: "search",
        placeholder: `Search ${wells.length} well${wells.length === 1 ? "" : "s"}`,
        "aria-label": "Search wells",
        value: search,
        onChange: (event) => setSearch(event.target.value),
        onKeyDown: (event) => event.key === "Enter" && shown.length && choose(shown[0][0]),
      }),
      h(
        "div",
        { className: "well-rows", role: "listbox", "aria-label": "Wells" },
        shown.map(([name, lacks]) => h(Row, { key: name, name, lacks, current: name === current })),
      ),
      wells.length > 1 && h("p", { className: "hint" }, "↑ ↓ step through wells"),
    );
  };
})();
