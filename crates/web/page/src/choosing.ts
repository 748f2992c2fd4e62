// Files and folders that the visitor chooses or drops.

import { byId, messageOf, part } from "./dom";
import type { Given, Shelf } from "./shelf";

export function takeFiles(shelf: Shelf): void {
  for (const [button, id] of [
    ["choose-files", "file-input"],
    ["choose-folder", "folder-input"],
  ] as const) {
    const input = byId(id, HTMLInputElement);
    part(button).onclick = () => {
      input.click();
    };
    input.onchange = () => {
      const given = [...(input.files ?? [])].map((blob) => ({ name: blob.webkitRelativePath || blob.name, blob }));
      // Otherwise the same file could not be chosen again once it is mended.
      input.value = "";
      if (given.length > 0) void shelf.add(given);
    };
  }

  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  document.ondragover = (event) => {
    if (hasFiles(event)) event.preventDefault();
    document.body.classList.toggle("dragging", hasFiles(event));
  };
  document.ondragleave = () => {
    document.body.classList.remove("dragging");
  };
  document.ondrop = (event) => {
    document.body.classList.remove("dragging");
    if (!hasFiles(event)) return;
    event.preventDefault();
    // The items can be had only while the event lasts.
    const dropped = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    void Promise.all(dropped.map((item) => filesIn(item, shelf))).then((found) => shelf.add(found.flat()));
    part("own").scrollIntoView();
  };
}

async function filesIn(item: FileSystemEntry | File | null, shelf: Shelf): Promise<Given[]> {
  if (item === null) return [];
  if (item instanceof File) return [{ name: item.name, blob: item }];
  try {
    if (item.isFile) {
      const blob = await new Promise<File>((resolve, reject) => {
        (item as FileSystemFileEntry).file(resolve, reject);
      });
      return [{ name: item.fullPath.slice(1), blob }];
    }
    const [reader, found] = [(item as FileSystemDirectoryEntry).createReader(), [] as Given[]];
    // A folder gives its entries a few at a time, and then none.
    for (;;) {
      const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => {
        reader.readEntries(resolve, reject);
      });
      if (entries.length === 0) return found;
      for (const entry of entries) found.push(...(await filesIn(entry, shelf)));
    }
  } catch (error) {
    shelf.remark(`${item.fullPath.slice(1)} was not read. ${messageOf(error)}`);
    return [];
  }
}
