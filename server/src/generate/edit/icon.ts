import { GifWriter } from 'omggif';
import { digestOf } from '../../io/disk/private-folders.js';

/** A class's box with its name and two members. Each digit is a colour of the palette, and 0 is transparent. */
const PIXELS = `
  0000000000000000
  0011111111111100
  0122222222222210
  0122244444422210
  0122222222222210
  0111111111111110
  0133333333333310
  0133333333333310
  0132232222223310
  0133333333333310
  0133333333333310
  0132232222333310
  0133333333333310
  0133333333333310
  0011111111111100
  0000000000000000`;
const SIZE = 16;

/** The same name always gives the same bytes. */
export function iconOf(name: string): Uint8Array {
  const digest = digestOf(name);
  const hue = parseInt(digest.slice(0, 6), 16) % 360;
  const saturation = 0.5 + (parseInt(digest[6], 16) / 15) * 0.35;
  const [outline, fill, body] = [0.28, 0.48, 0.9].map((lightness) => rgbOf(hue, saturation, lightness));
  // A GIF's palette has a power of two as its length.
  const palette = [0xffffff, outline, fill, body, 0xffffff, 0, 0, 0];
  const bytes = Buffer.alloc(1024);
  const writer = new GifWriter(bytes, SIZE, SIZE, { palette });
  writer.addFrame(0, 0, SIZE, SIZE, [...PIXELS.replace(/\s/g, '')].map(Number), { transparent: 0 });
  return bytes.subarray(0, writer.end());
}

function rgbOf(hue: number, saturation: number, lightness: number): number {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].reduce((rgb, offset) => {
    const sector = (offset + hue / 30) % 12;
    const channel = lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
    return rgb * 256 + Math.round(channel * 255);
  }, 0);
}
