// Files and folders that the visitor chooses or drops.

import { byId, messageOf, part } from "./dom";
import type { Given, Shelf } from "./shelf";

type DroppedItem = DataTransferItem & { getAsFileSystemHandle?: () => Promise<FileSystemHandle> };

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
    const dropped = [...(event.dataTransfer?.items ?? [])].map((item) => filesOf(item, shelf));
    void Promise.all(dropped).then((found) => shelf.add(found.flat()));
    part("own").scrollIntoView();
  };
}

/** An item can be asked only while its event lasts, so nothing is awaited before that. */
async function filesOf(item: DroppedItem, shelf: Shelf): Promise<Given[]> {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory !== true) {
    const blob = item.getAsFile();
    return blob === null ? [] : [{ name: blob.name, blob }];
  }
  try {
    // In a page that is opened from a file, Chromium cannot read entries. Other browsers have no handles.
    return await (item.getAsFileSystemHandle ? belowHandle(await item.getAsFileSystemHandle(), "") : belowEntry(entry));
  } catch (error) {
    shelf.remark(`The folder ${entry.name} was not read. ${messageOf(error)}`);
    return [];
  }
}

async function belowHandle(handle: FileSystemHandle, folder: string): Promise<Given[]> {
  const [name, found] = [folder + handle.name, [] as Given[]];
  if (handle instanceof FileSystemFileHandle) return [{ name, blob: await handle.getFile() }];
  for await (const inner of (handle as FileSystemDirectoryHandle).values())
    found.push(...(await belowHandle(inner, `${name}/`)));
  return found;
}

async function belowEntry(entry: FileSystemEntry): Promise<Given[]> {
  if (entry.isFile) {
    const blob = await new Promise<File>((resolve, reject) => {
      (entry as FileSystemFileEntry).file(resolve, reject);
    });
    return [{ name: entry.fullPath.slice(1), blob }];
  }
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Given[]];
  // A folder gives its entries a few at a time, and then none.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => {
      reader.readEntries(resolve, reject);
    });
    if (entries.length === 0) return found;
    for (const inner of entries) found.push(...(await belowEntry(inner)));
  }
}
