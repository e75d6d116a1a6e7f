// Bytes travel to and from the server as base64, inside JSON.

export const bytesOf = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

export const toBase64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: reject });
    reader.onload = () => resolve(reader.result.split(";base64,")[1] ?? "");
    reader.readAsDataURL(blob);
  });
