// Background jobs, one at a time for each browser: starting, progress, cancel and what follows.
(() => {
  const L = window.Litho;
  const h = React.createElement;
  const AUTO_PAUSE_MS = 350; // stepping through wells should not start a job for each

  let running = null;
  let progress = null;
  let timer = null;
  const waiting = [];
  const computedHere = new Set();
  // Why a job gave no result, by token. Such a job does not start by itself again.
  const failures = new Map();

  const update = () => {
    document.body.toggleAttribute("data-job", Boolean(running || timer));
    document.getElementById("job-bar").classList.toggle("shown", Boolean(running));
    L.changed();
  };

  const launch = (job) => {
    running = { ...job, number: `${Date.now()}-${Math.random()}`, revision: L.revision };
    progress = { fraction: 0, step: "Starting" };
    failures.delete(job.token);
    window.dash_clientside.set_props("job-order", { data: { token: job.token, number: running.number } });
    update();
  };
  // A job that started by itself gives way to one that the user asks for.
  L.startJob = (job) => (running && !running.auto ? waiting.push(job) : launch(job));

  const end = ({ error, result, cancelled }) => {
    const job = running;
    running = null;
    if (error) {
      failures.set(job.token, { error, cancelled, revision: job.revision });
      if (!job.auto || cancelled) L.toast(error, cancelled ? "info" : "error");
    } else {
      computedHere.add(job.token);
      // Should its result not reach the page, it must not start over and over.
      if (job.auto) failures.set(job.token, { revision: job.revision });
      if (result?.message) L.toast(result.message);
    }
    if (job.base !== null) L.catchUp(); // it has saved, or been told of a colleague's save
    if (job.then && !error) L.act(job.then, result || {});
    else L.refresh();
    if (waiting.length) launch(waiting.shift());
    update();
  };

  L.onReply.push((reply) => {
    reply.jobs.forEach(L.startJob);
    clearTimeout(timer);
    const job = reply.wanted.find(({ token }) => failures.get(token)?.revision !== reply.revision);
    const free = () => !running || (running.auto && !reply.wanted.some(({ token }) => token === running.token));
    timer = job && free() ? setTimeout(() => ((timer = null), free() ? launch({ ...job, auto: true }) : update()), AUTO_PAUSE_MS) : null;
    update();
  });

  document.addEventListener("click", ({ target }) => {
    if (target.id === "job-cancel" && running) running.cancelled = true;
  });

  let polling = false;
  window.dash_clientside.jobs = {
    ended(outcome) {
      if (outcome && outcome.number === running?.number) end(outcome);
    },
    progressed(latest) {
      if (latest && running) (progress = latest), L.changed();
    },
    running(isRunning) {
      polling = isRunning;
      const job = running;
      if (isRunning !== false || !job) return;
      const error = job.cancelled ? "Cancelled." : "The job ended without a result. It may have run out of memory.";
      setTimeout(() => running === job && !polling && end({ error, cancelled: job.cancelled }), job.cancelled ? 100 : 1500);
    },
  };

  window.lithoscope.JobBar = () => {
    const [job, state] = [L.use(() => running), L.use(() => progress)];
    if (!job) return null;
    return h(
      React.Fragment,
      null,
      h("span", { className: "job-step" }, h("b", null, state.step), job.label),
      h("progress", { value: state.fraction, max: 1, "aria-label": "Progress" }),
    );
  };

  window.lithoscope.RunButton = ({ label, job }) => {
    const busy = L.use(() => running?.token === job.token);
    const failure = L.use(() => failures.get(job.token));
    return h(
      "div",
      { className: "run" },
      h("button", { className: "button primary", disabled: busy, onClick: () => L.startJob(job) }, busy ? "Running…" : label),
      failure?.error && !failure.cancelled && h("p", { className: "failure", role: "alert" }, failure.error),
    );
  };

  window.lithoscope.CacheMark = ({ job }) => {
    const fresh = React.useMemo(() => computedHere.delete(job.token), [job.token]);
    React.useEffect(() => void failures.delete(job.token), [job.token]);
    return fresh ? "Computed" : "From cache";
  };
})();
