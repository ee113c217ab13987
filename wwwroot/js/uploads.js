// Files go to the server as plain streamed posts: the Blazor circuit is far too slow for gigabytes.
(() => {
  let current = null;

  function post(file, report) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open("POST", `uploads?${new URLSearchParams({ option: "segments", name: file.name })}`);
      request.responseType = "json";
      request.setRequestHeader("Content-Type", "application/octet-stream");
      const accessKey = JSON.parse(ibdweb.load("Session", "access-key"));
      if (accessKey) request.setRequestHeader("X-Access-Key", accessKey);
      request.upload.onprogress = progress => report(progress.loaded / (progress.total || 1));
      request.onload = () => (request.status < 300 ? resolve(request.response) : reject(new Error(request.response?.detail ?? `The server answered ${request.status}.`)));
      request.onerror = () => reject(new Error("It could not be sent. Check the connection, and that it is a file within the server's size limit."));
      request.send(file);
    });
  }

  async function send(files, zone) {
    const stored = [];
    const failures = [];
    for (const file of files) {
      await zone.invokeMethodAsync("Sending", file.name, 0);
      try {
        stored.push(await post(file, share => zone.invokeMethodAsync("Sending", file.name, share)));
      } catch (failure) {
        failures.push(`${file.name} was not uploaded. ${failure.message}`);
      }
    }
    await zone.invokeMethodAsync("Sent", stored, failures.join(" ") || null);
  }

  const accepts = event => current?.input.isConnected && event.dataTransfer.types.includes("Files");
  addEventListener("dragover", event => {
    if (!accepts(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", event => {
    document.body.classList.remove("dragging");
    if (!accepts(event)) return;
    event.preventDefault();
    send([...event.dataTransfer.files], current.zone);
  });

  ibdweb.acceptFiles = (input, zone) => {
    if (!input) return;
    current = { input, zone };
    input.addEventListener("change", () => {
      const files = [...input.files];
      input.value = "";
      send(files, zone);
    });
  };
})();
