// For the site's other two pages: the list of files, and the one that shows any file.

const path = new URLSearchParams(location.search).get("path");
while (!window.jupyterapp) await new Promise((resolve) => setTimeout(resolve, 100));
const app = window.jupyterapp;
await app.restored;

if (location.pathname.includes("/tree/")) {
  // An upload must land beside the notebooks. The address cannot name a folder.
  history.pushState = history.replaceState = () => {}; // Jupyter would set one that no reload finds
  await app.commands.execute("filebrowser:go-to-path", { path: "notebooks" });
} else if (path?.endsWith(".pdf")) {
  // Jupyter would show its bytes as text, so hand it to the browser's own viewer.
  const { content } = await app.serviceManager.contents.get(path, { content: true });
  const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
  const frame = document.createElement("iframe");
  frame.src = URL.createObjectURL(new Blob([bytes], { type: "application/pdf" }));
  frame.id = "pdf";
  document.body.append(frame);
}
