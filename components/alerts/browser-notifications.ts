import { leaveFor } from '@/lib/client/api';

const CHOICE = 'cachescope.notifications';

/** Browsers offer notifications only over HTTPS and on localhost. */
export const canNotify = (): boolean => window.isSecureContext && 'Notification' in window;

export const wantsNotifications = (): boolean =>
  canNotify() && Notification.permission === 'granted' && localStorage.getItem(CHOICE) === 'on';

/** Asks the browser's leave if need be, and says whether notifications are now on. */
export async function chooseNotifications(on: boolean): Promise<boolean> {
  const allowed = on && (await Notification.requestPermission()) === 'granted';
  localStorage.setItem(CHOICE, allowed ? 'on' : 'off');
  return allowed;
}

/** Says whether the browser took it. Tabs that send the same `tag` show one notification between them. */
export function notify(title: string, body: string, tag: string, href: string): boolean {
  try {
    new Notification(title, { body, tag }).onclick = () => {
      window.focus();
      leaveFor(href);
    };
    return true;
  } catch {
    // Browsers on Android take notifications only from a service worker.
    return false;
  }
}
